"""How one writer sets out a page: the format, the letters, the numbers and the lines."""

import re

from tests.homework.formulas import ATOM, PRODUCT, SUM

GREEK = {"pi": "π", "alpha": "α", "beta": "β", "theta": "θ", "phi": "φ", "tau": "τ", "omega": "ω", "rho": "ρ"} | {
    "Gamma": "Γ",
    "lamda": "λ",
}
SPARE_LETTERS = [*"abcpqruwyzABDEGHKMPQRSTUVXYZ", "alpha", "beta", "rho", "x_1", "x_2", "a_0", "U_2", "k_1"]


class Style:
    def __init__(self, random):
        pick = random.choice
        self.suffix = pick((".md", ".md", ".tex", ".txt"))
        self.is_tex = self.suffix == ".tex" or (self.suffix == ".md" and random.random() < 0.7)
        self.has_commas = random.random() < 0.2
        self.times = pick((r" \cdot ", r" \times ") if self.is_tex else (" * ", "*", " · ", " × "))
        self.implies_products = random.random() < 0.7
        self.common_log = pick(("lg", "log", "log_{10}" if self.is_tex else "log10"))
        self.has_rows = random.random() < 0.35
        self.has_sentence = random.random() < 0.5
        self.last_sign = pick(("=", "=", r"\approx" if self.is_tex else "≈"))
        self._brackets = pick(("({})", r"\left({}\right)")) if self.is_tex else "({})"
        self._unit = pick((r"\,\mathrm{%s}", r"\ \mathrm{%s}", r"~\mathrm{%s}", r"\,\text{%s}"))
        self._display = pick(("$%s$", "$$%s$$" if self.suffix == ".md" else r"\[ %s \]"))
        self._matrix = pick(("pmatrix", "bmatrix"))
        self._imaginary = pick(("j%s", "%sj", "%si"))
        self._has_e_notation = not self.is_tex and random.random() < 0.5
        self._spare = random.sample(SPARE_LETTERS, len(SPARE_LETTERS)) if random.random() < 0.4 else None
        self._renamed = {}

    def letter(self, name):
        if name == "j":
            return "i" if "i" in self._imaginary else "j"
        if self._spare and name not in ("pi", "e", "x", "t", "n"):
            name = self._renamed.setdefault(name, self._spare[len(self._renamed)])
        if name in GREEK:
            return "\\" + name.replace("lamda", "lambda") if self.is_tex else GREEK[name]
        return re.sub(r"_(\w\w+)", r"_{\1}", name) if self.is_tex else name

    def bracketed(self, text):
        return self._brackets.format(text)

    def decimal(self, text):
        return text.replace(".", "{,}" if self.is_tex else ",") if self.has_commas else text

    def _real(self, number):
        """A whole number ends in zeros only if they are significant, or it is short."""
        if not number or (-4 < number.adjusted() < 5 and number.as_tuple().exponent < 3):
            return self.decimal(f"{number:f}")
        digits, power = self.decimal(f"{number.scaleb(-number.adjusted()):f}"), number.adjusted()
        if self._has_e_notation:
            return f"{digits}e{power}"
        return f"{digits}{self.times}10^{{{power}}}" if self.is_tex else f"{digits}{self.times}10^{power}"

    def amount(self, amount, *, is_bare=False):
        """Its text, and how tightly that binds."""
        text = self._real(amount.parts[0])
        binding = SUM if text[0] == "-" else PRODUCT if "^" in text else ATOM
        if amount.is_polar:
            text += (r" \angle " if self.is_tex else "∠") + self._real(amount.parts[1]) + self._unit_text("°")
            binding = SUM
        elif amount.parts[1:]:
            text += f" {'-' if amount.parts[1] < 0 else '+'} " + self._imaginary % self.decimal(
                f"{abs(amount.parts[1]):f}"
            )
            text, binding = (text, SUM) if is_bare or not amount.unit else (self.bracketed(text), ATOM)
        if not amount.unit or (is_bare and amount.unit != "°"):
            return text, binding
        return text + self._unit_text(amount.unit), min(binding, PRODUCT)

    def _unit_text(self, unit):
        if unit == "°":
            return r"^\circ" if self.is_tex else unit
        if not self.is_tex:
            return " " + unit
        form = self._unit.replace("text", "mathrm") if re.search("[µΩ^]", unit) else self._unit
        return form % unit.replace("µ", r"\mu ").replace("Ω", r"\Omega")

    def matrix(self, matrix):
        rows = [[str(int(entry)) for entry in row] for row in matrix.tolist()]
        if not self.is_tex:
            return "[" + ", ".join(f"[{', '.join(row)}]" for row in rows) + "]"
        return rf"\begin{{{self._matrix}}} " + r" \\ ".join(map(" & ".join, rows)) + rf" \end{{{self._matrix}}}"

    def data(self, statements):
        statements = [f"${each}$" if self.is_tex else each for each in statements]
        if not self.has_sentence:
            return "\n\n".join(statements)
        *others, last = statements
        if self.has_commas:  # In English, a lone 1,250 is not taken for 1.25.
            return f"Gegeben ist {'; '.join(others)}{' und ' * bool(others)}{last}."
        return f"We are given {', '.join(others)}{' and ' * bool(others)}{last}."

    def chain(self, sides, *, is_rounded=False):
        signs = ["="] * (len(sides) - 2) + [self.last_sign if is_rounded else "="]
        steps = [f"{sign} {side}" for sign, side in zip(signs, sides[1:], strict=True)]
        if not self.has_rows:
            return (self._display if self.is_tex else "%s") % " ".join((sides[0], *steps))
        if not self.is_tex:
            return f"{sides[0]} " + "\n  ".join(steps)
        rows = f"{sides[0]} &" + " \\\\\n  &".join(steps)
        if self.suffix == ".tex":
            return f"\\begin{{align*}}\n{rows}\n\\end{{align*}}"
        return f"$$\n\\begin{{aligned}}\n{rows}\n\\end{{aligned}}\n$$"
