"""Long numbers: products, factors and digits. Nothing here knows of a sequence.

- Exact products of polynomials: `packing` and `interpolation`.
- Products by a floating-point Fourier `transform`: `residue_products` modulo M, and `limbs` in a
  decimal base, which `numerals` writes out.
- Digits: `conversion` for all of them, `summary` for the leading and trailing ones, and `rounding`
  for decimal places.

A ball is a midpoint with an error bound, as in FLINT's types `arb` and `acb`. Digits are certified
if every number in a ball has them. A polynomial is a list of its coefficients, x⁰ first, and has at
least one.
"""
