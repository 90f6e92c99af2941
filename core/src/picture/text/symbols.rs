//! The characters and words of formulas.

/// Characters, with their commands in LaTeX. A command stands for the first character that has it.
#[rustfmt::skip]
const COMMANDS: &[(char, &str)] = &[
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "varepsilon"), ('ϵ', "epsilon"), ('ζ', "zeta"),
    ('η', "eta"), ('θ', "theta"), ('ϑ', "vartheta"), ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"), ('μ', "mu"),
    ('µ', "mu"), ('ν', "nu"), ('ξ', "xi"), ('π', "pi"), ('ϖ', "varpi"), ('ρ', "rho"), ('ϱ', "varrho"), ('σ', "sigma"),
    ('ς', "varsigma"), ('τ', "tau"), ('υ', "upsilon"), ('φ', "varphi"), ('ϕ', "phi"), ('χ', "chi"), ('ψ', "psi"),
    ('ω', "omega"), ('Γ', "Gamma"), ('Δ', "Delta"), ('Θ', "Theta"), ('Λ', "Lambda"), ('Ξ', "Xi"), ('Π', "Pi"),
    ('Σ', "Sigma"), ('Υ', "Upsilon"), ('Φ', "Phi"), ('Ψ', "Psi"), ('Ω', "Omega"),
    ('≤', "le"), ('≤', "leq"), ('⩽', "le"), ('≥', "ge"), ('≥', "geq"), ('⩾', "ge"), ('<', "lt"), ('>', "gt"), ('≠', "ne"),
    ('≠', "neq"), ('≈', "approx"), ('≡', "equiv"), ('≅', "cong"), ('∼', "sim"), ('∈', "in"), ('∉', "notin"),
    ('⊂', "subset"), ('⊆', "subseteq"), ('→', "to"), ('→', "rightarrow"), ('←', "leftarrow"), ('↦', "mapsto"),
    ('⇒', "Rightarrow"), ('⇔', "Leftrightarrow"), ('↔', "leftrightarrow"), ('⊥', "perp"), ('∥', "parallel"),
    ('±', "pm"), ('∓', "mp"), ('×', "times"), ('·', "cdot"), ('⋅', "cdot"), ('÷', "div"), ('∘', "circ"), ('∪', "cup"),
    ('∩', "cap"), ('⊔', "sqcup"), ('∧', "wedge"), ('∨', "vee"), ('⊕', "oplus"), ('⊗', "otimes"), ('∖', "setminus"),
    ('∞', "infty"), ('∂', "partial"), ('∇', "nabla"), ('∅', "emptyset"), ('∀', "forall"), ('∃', "exists"), ('¬', "neg"),
    ('∑', "sum"), ('∏', "prod"), ('∫', "int"), ('√', "surd"), ('ℓ', "ell"), ('⟨', "langle"), ('⟩', "rangle"),
    ('…', "ldots"), ('…', "dots"), ('⋯', "cdots"), ('•', "bullet"), ('∠', "angle"), ('♡', "heartsuit"),
];

const FUNCTIONS: [&str; 16] =
    ["sin", "cos", "tan", "sec", "csc", "cot", "sinh", "cosh", "tanh", "exp", "log", "ln", "min", "max", "deg", "det"];

/// Blackboard letters, and the plain ones.
pub const BLACKBOARD: [(char, char); 6] = [('ℂ', 'C'), ('ℕ', 'N'), ('ℙ', 'P'), ('ℚ', 'Q'), ('ℝ', 'R'), ('ℤ', 'Z')];

pub fn character(command: &str) -> Option<char> {
    COMMANDS.iter().find(|own| own.1 == command).map(|own| own.0)
}

/// The Greek letter that is spelt so.
pub fn greek(word: &str) -> Option<char> {
    character(word).filter(|c| ('Α'..='ϵ').contains(c))
}

pub fn command(c: char) -> Option<&'static str> {
    COMMANDS.iter().find(|own| own.0 == c && !c.is_ascii()).map(|own| own.1)
}

pub fn is_function(word: &str) -> bool {
    FUNCTIONS.contains(&word)
}

pub fn is_relation(c: char) -> bool {
    "=<>≤≥≠≈≡≅∼∈∉⊂⊆→←↦⇒⇔↔".contains(c)
}

/// Whether it stands between two operands.
pub fn is_sign(c: char) -> bool {
    is_relation(c) || "+−±∓×·÷∪∩⊔".contains(c)
}

/// What a raised character such as `⁴` is when it is not raised.
pub fn raised(c: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿ".chars().zip("0123456789+−()n".chars()).find(|pair| pair.0 == c).map(|pair| pair.1)
}

pub fn lowered(c: char) -> Option<char> {
    "₀₁₂₃₄₅₆₇₈₉₊₋₍₎ₙ".chars().zip("0123456789+−()n".chars()).find(|pair| pair.0 == c).map(|pair| pair.1)
}
