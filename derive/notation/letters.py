"""The conventions for letters. Besides units and the constants e, i, j and π, no other letter sways a verdict."""

from derive.notation.vocabulary import words

COUNTERS = words("n m k N p")  # They may be whole numbers, as in sin(nπ) = 0.
SIZES = words("r R ρ T ε δ η")  # They may be meant as positive, even under |r| or in a limit at 0.
COORDINATES = words("x y z t")  # A bare value of one is seldom meant to last.
UNKNOWNS = words("a b c x y z")  # A step in these alone is one of algebra, where they may be negative.
INTEGRATION_CONSTANTS = words("C c K")
DIFFERENCES = ("Δ", "δ", "d", "Delta")  # A name that starts so may be a difference of temperatures.
CHANGES = ("Δ", "Delta", "delta", "dT")  # One that starts so is surely a difference.
TEMPERATURES = ("T", "θ", "ϑ")
ORDER_LETTERS = words("O o O\u0311")  # of a remainder, as in O(x³)
FUNCTION_LETTERS = words("f g h F G u δ Γ") | ORDER_LETTERS  # A bracket after one holds its argument, and is no factor.
STEPS = words("u H θ Θ U U\u0311 σ ε")  # Inside a transform, such a function of time is the unit step,
UNCERTAINTIES = words("u σ")  # u(m) may be that of m.
SIGNALS = words("f g h i q u v x y")  # and such a letter may be a function of time.
VARIABLES = words("x t")  # In (a x²)' and [a x²]₀¹, where nothing names the variable, it is one of these.
UNKNOWN_FUNCTIONS = words("y x u z w v q i f g θ ψ")  # A prime after one, or D before it, differentiates.
MULTIPLIERS = words("a b c k m q s t α β γ λ μ")  # Among vectors, one of these scales the tuple after it.
UNKNOWNS_OF_CURVES = words("x y z t u v w θ")  # In an equation with the variable, these change with it first,
PARAMETERS = words("a b c d g k n A B C K L R T α β γ λ μ τ ω ε")  # and these last.
SPEEDS = words("v ω")  # "From rest" is a value of one of these, and a slope of any other.
POSITIONS = words("x y z s r h u")  # The slope of one of these may be called v.
PERMUTATIONS = words("σ τ")  # A tuple of this name may be a cycle.
COEFFICIENTS = words("π ω α β γ k")  # An argument without brackets goes on after one, as in cos ω t.
# In identities, a function of any other letter may be a special one, as ζ, ψ and W are.
ARBITRARY_FUNCTIONS = words("f g h F G u v y a b c x z")
SPECIAL_FUNCTIONS = words("ζ ψ η Γ Λ Φ W")  # These may be, even where the bracket could be a factor.
SPECIAL_SEQUENCES = words("B C E F H L P T U p γ δ")  # With an index: the numbers of Bernoulli, Fibonacci and others.
CARTESIAN = words("x y z")
RADII = words("r ρ R s")
ANGLES = words("θ ϑ φ ϕ")
CONSTANT_OR_COORDINATE = words("ρ θ ϑ R s")
FIELDS = words("f g h u v w ψ φ ϕ Φ Ψ F T V U")  # Under ∇, one that nothing defines may vary from point to point.
FACTORS_OF_MATRICES = words("P Q D S V U Λ J I T")  # They are made of the eigenvalues and eigenvectors of another.
# The names of ratios that go into decibels by 10·log, and by 20·log.
POWER_RATIOS = r"(?:SNR|SINR|SIR|CNR|NF)(?:_.+)?|F(?:_\d)?|[AGK]_[Pp]"
AMPLITUDE_RATIOS = r"Γ(?:_.+)?|[Ss]_?[1-4]{2}|V?SWR|[AGK]_[VvUu]"
