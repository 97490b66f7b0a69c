"""A tree as plain text that the grammar reads back as the same formula."""

from kappa_tui.reading.grammar.tree import Node

_BINDING = {"list": 0, "relation": 1, "sum": 2, "product": 3, "power": 4}
_RUNNERS = {"∑": "sum", "∏": "product", "↦": "seq"}


class Printer:
    """Subclasses set the same tree in another style."""

    def text(self, node: Node, within: int = -1) -> str:
        """Write `node`, in brackets if it binds no tighter than what it stands `within`."""
        binding = _BINDING.get(node.kind, 5)
        if node.kind == "call":
            text = self.call(node)
        elif node.kind == "power":
            text = self.power(*node.parts)
        elif node.kind == "list":
            return "{" + ", ".join(map(self.text, node.parts)) + "}"
        elif node.parts:
            first, *rest = (self.text(part, binding) for part in node.parts)
            joints = (self.joint(node, k) for k in range(1, len(node.parts)))
            text = "-" * (node.signs[0] == "-") + first + "".join(map(str.__add__, joints, rest))
        else:
            text = node.word
        return f"({text})" if binding <= within else text

    def joint(self, node: Node, at: int) -> str:
        sign = node.signs[at]
        return sign.replace(" ", "*") if node.kind == "product" else f" {sign} "

    def power(self, base: Node, exponent: Node) -> str:
        return f"{self.text(base, 4)}^{self.text(exponent, 4)}"

    def call(self, node: Node) -> str:
        texts = list(map(self.text, node.parts))
        if node.word == "..":
            return "..".join(texts)
        if node.word in _RUNNERS:
            return "{}({}, {} = {}..{})".format(_RUNNERS[node.word], *texts)
        inside = ", ".join(texts).replace(" + ", "+").replace(" - ", "-")
        return f"{node.word}({inside})"


def printed(node: Node) -> str:
    return Printer().text(node)
