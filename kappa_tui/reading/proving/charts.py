"""Changes of variable that turn a claim's domain into a box, which is what the provers take.

In a box each variable runs over a range of its own. For odd k, put k = 2j + 1. For k ≤ n, put
n = k + j with j ≥ 0. If 3 does not divide n, put n = 3j + k with k = 1 or 2.

Every point of the domain comes from a point of the box, so what is proved on the box holds on the
domain. The box may have other points too, so a failure on it refutes the claim only if it lies in
the domain.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

from gmpy2 import mpz

from kappa_tui.engine.questions.proving.verdicts import IndexRange, Point, Verdict
from kappa_tui.reading.claims.claim import Domain, Link, Relation, Variable
from kappa_tui.reading.evaluators.sequences import Scope
from kappa_tui.reading.grammar.substitution import substituted, unused_letter
from kappa_tui.reading.grammar.tree import Node, ReadError, Span, equation
from kappa_tui.reading.proving.linear_forms import LinearForm, linear_form

_LEAST_DIFFERENCES = {
    Relation.LESS: (-1, 1),
    Relation.AT_MOST: (-1, 0),
    Relation.GREATER: (1, 1),
    Relation.AT_LEAST: (1, 0),
}
"""For each inequality between integers, the s and t for which it says s·(left − right) ≥ t."""


@dataclass(frozen=True)
class Chart:
    """The variables of a box, and each variable of the claim as a linear form in them."""

    box: tuple[Variable, ...]
    forms: Mapping[str, LinearForm]

    def applied(self, link: Link) -> Link:
        """Return a link in the variables of the box."""
        trees = self._trees(link.left.span)
        return link.with_sides(substituted(link.left, trees), substituted(link.right, trees))

    def equations(self, span: Span) -> list[Node]:
        """Return an equation, such as k = 2j + 1, for each variable that was replaced."""
        trees = self._trees(span).items()
        return [equation(Node("name", span, name), tree, span) for name, tree in trees]

    def _trees(self, span: Span) -> dict[str, Node]:
        kept = {variable.name for variable in self.box}
        return {name: form.tree(span) for name, form in self.forms.items() if name not in kept}

    def point(self, in_box: Point) -> Point:
        """Return the values of the claim's variables at a point of the box."""
        return {name: int(form.at(in_box)) for name, form in self.forms.items()}

    def restated(self, verdict: Verdict) -> Verdict:
        """Return a verdict about the box in the variables of the claim."""

        def index(value: int | None) -> int | None:
            if value is None or len(self.box) > 1:
                return None
            return next(iter(self.point({self.box[0].name: value}).values()))

        failure = verdict.counterexample
        return replace(
            verdict,
            counterexample=failure and replace(failure, at=self.point(failure.at)),
            holds_from=index(verdict.holds_from),
            first_defined=index(verdict.first_defined),
            tested_to=index(verdict.tested_to),
        )

    def replacing(self, old: Variable, new: Variable, form: LinearForm) -> "Chart":
        """Return the chart in which `new` takes the place of `old`, whose value is `form`."""
        box = tuple(new if variable is old else variable for variable in self.box)
        forms = {name: each.composed({old.name: form}) for name, each in self.forms.items()}
        return Chart(box, forms)


def charts_of(domain: Domain, used: frozenset[str], scope: Scope) -> Iterator[Chart]:
    """Yield the charts to try in turn. No new variable gets one of the names that are `used`.

    The first ignores the conditions, since most identities hold without them. Each later one
    builds in one more inequality or divisibility.
    """
    names = [variable.name for variable in domain.variables]
    chart = Chart(domain.variables, {name: LinearForm.of_variable(name) for name in names})
    taken = {*used, *names}

    def new_name() -> str:
        name = unused_letter(taken)
        taken.add(name)
        return name

    for variable in domain.variables:
        if variable.step > 1:
            chart = _over_residue_class(chart, variable, new_name())
    yield chart
    for condition in domain.conditions:
        if (slack := _slack(condition, names, scope)) is not None:
            narrower = _over_slack(chart, slack.composed(chart.forms), new_name())
        else:
            narrower = _over_quotient(chart, condition, scope, new_name)
        if narrower is not None:
            chart = narrower
            yield chart


def _over_residue_class(chart: Chart, variable: Variable, name: str) -> Chart:
    """Put variable = step·name + remainder."""
    step, remainder = variable.step, variable.remainder
    first, last = (
        None if end is None else (end - remainder) // step
        for end in (variable.first, variable.last)
    )
    excluded = frozenset(n // step for n in variable.indices.excluded if n % step == remainder)
    form = LinearForm(mpz(remainder), {name: mpz(step)})
    return chart.replacing(variable, Variable(name, IndexRange(first, last, excluded)), form)


def _slack(condition: Link, names: list[str], scope: Scope) -> LinearForm | None:
    """Return a whole form that is 0 or more exactly where a linear inequality holds."""
    if condition.relation not in _LEAST_DIFFERENCES:
        return None
    try:
        left, right = (linear_form(side, names, scope) for side in condition.sides)
    except ReadError:  # A constant such as π, which the algebra does not hold.
        return None
    if left is None or right is None:
        return None
    sign, least = _LEAST_DIFFERENCES[condition.relation]
    difference = (left - right) * sign
    return difference * difference.denominator - LinearForm(mpz(least))


def _over_slack(chart: Chart, slack: LinearForm, name: str) -> Chart | None:
    """Make the slack of an inequality a variable, in place of one that has the slope 1 in it."""
    rising = next((each for each in chart.box if slack.slope(each.name) == 1), None)
    if rising is None:
        return None
    rest = slack - LinearForm.of_variable(rising.name)
    form = rest * -1 + LinearForm.of_variable(name)
    return chart.replacing(rising, Variable(name, IndexRange(0)), form)


def _over_quotient(
    chart: Chart, condition: Link, scope: Scope, new_name: Callable[[], str]
) -> Chart | None:
    """Write a form that a constant d divides as d·j, and one that it does not as d·j + r.

    The quotient j takes the place of a variable that has the slope 1 in the form, and 0 < r < d.
    """
    if condition.relation not in (Relation.DIVIDES, Relation.DOES_NOT_DIVIDE):
        return None
    try:
        divisor = abs(scope.whole(condition.left)) if not condition.left.names else 0
        stated = linear_form(condition.right, chart.forms.keys(), scope)
    except ReadError:
        return None
    if divisor < 2 or stated is None or not stated.is_integral:
        return None
    form = stated.composed(chart.forms)
    rising = next((each for each in chart.box if form.slope(each.name) == 1), None)
    if rising is None:
        return None
    least = form.least(chart.box)
    quotient = Variable(new_name(), IndexRange(None if least is None else int(least // divisor)))
    value = LinearForm.of_variable(quotient.name) * divisor
    if condition.relation is Relation.DOES_NOT_DIVIDE:
        remainder = Variable(new_name(), IndexRange(1, divisor - 1))
        value += LinearForm.of_variable(remainder.name)
        chart = replace(chart, box=(*chart.box, remainder))
    rest = form - LinearForm.of_variable(rising.name)
    return chart.replacing(rising, quotient, value - rest)
