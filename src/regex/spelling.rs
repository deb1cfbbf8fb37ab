//! The many ways that people spell each operator and constant, in plain text, Unicode and LaTeX.

use unicode_normalization::UnicodeNormalization;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Union,
    Concat,
    Star,
    Epsilon,
    Empty,
    Any,
}

impl Meaning {
    /// How a message names it.
    pub fn name(self) -> &'static str {
        match self {
            Meaning::Union => "union, `∪`",
            Meaning::Concat => "concatenation",
            Meaning::Star => "the star, `*`",
            Meaning::Epsilon => "the empty word, `ε`",
            Meaning::Empty => "the empty set, `∅`",
            Meaning::Any => "any symbol, `Σ`",
        }
    }
}

/// Characters with one meaning in every dialect.
pub fn character(c: char) -> Option<Meaning> {
    Some(match c {
        '|' | '∪' | '⋃' | '∨' | '∣' | '│' | '¦' => Meaning::Union,
        '·' | '⋅' | '∘' | '◦' | '○' | '•' | '∙' => Meaning::Concat,
        '*' | '∗' | '⋆' | '⁎' | '﹡' => Meaning::Star,
        'ε' | 'ϵ' | 'λ' | 'Λ' | 'Ɛ' | 'ɛ' | 'є' | 'ℇ' | 'ƛ' | '∈' | '∊' => Meaning::Epsilon,
        '∅' | 'Ø' | 'ø' | '⌀' | 'φ' | 'ϕ' | 'Φ' => Meaning::Empty,
        'Σ' | '∑' | 'Ʃ' => Meaning::Any,
        _ => return None,
    })
}

/// Characters that people use for want of the right one, and what Word's Symbol font leaves when pasted.
/// Each could also be a symbol, so reading it this way earns a warning.
pub fn stand_in(c: char) -> Option<Meaning> {
    Some(match c {
        'U' | 'u' | 'v' | 'È' | '\u{f0c8}' => Meaning::Union,
        'e' | 'E' | '!' | '_' | '&' | '$' | '€' | 'Î' | '\u{f0ce}' | '\u{f065}' | '\u{f06c}' => {
            Meaning::Epsilon
        }
        'Æ' | '\u{f0c6}' => Meaning::Empty,
        'S' | '\u{f053}' => Meaning::Any,
        _ => return None,
    })
}

/// Names typed in full, in any letter case. A longer one comes before its prefix.
pub const WORDS: [(&str, Meaning); 12] = [
    ("empty string", Meaning::Epsilon),
    ("empty word", Meaning::Epsilon),
    ("empty set", Meaning::Empty),
    ("epsilon", Meaning::Epsilon),
    ("eps", Meaning::Epsilon),
    ("lambda", Meaning::Epsilon),
    ("emptyset", Meaning::Empty),
    ("empty", Meaning::Empty),
    ("phi", Meaning::Empty),
    ("sigma", Meaning::Any),
    ("union", Meaning::Union),
    ("or", Meaning::Union),
];

/// LaTeX commands, without their backslash.
pub fn command(name: &str) -> Option<Meaning> {
    Some(match name {
        "cup" | "bigcup" | "mid" | "vert" | "lor" | "vee" | "union" | "textbar" => Meaning::Union,
        "cdot" | "circ" | "bullet" => Meaning::Concat,
        "ast" | "star" => Meaning::Star,
        "epsilon" | "varepsilon" | "lambda" | "Lambda" | "e" | "eps" | "textepsilon" => Meaning::Epsilon,
        "emptyset" | "empty" | "emp" | "varnothing" | "phi" | "varphi" | "Phi" | "O" => Meaning::Empty,
        "Sigma" | "sum" => Meaning::Any,
        _ => return None,
    })
}

/// LaTeX commands that only size or space what follows.
pub fn is_spacing_command(name: &str) -> bool {
    matches!(name.trim_end_matches(['l', 'r']), "big" | "Big" | "bigg" | "Bigg")
        || matches!(name, "left" | "right" | "quad" | "qquad" | "displaystyle" | "tt" | "bf" | "it" | "rm")
        || matches!(name, "tiny" | "scriptsize" | "footnotesize" | "small" | "normalsize")
        || matches!(
            name,
            "large" | "Large" | "LARGE" | "huge" | "Huge" | "scriptstyle" | "textstyle" | "strut"
        )
        || matches!(name, "bfseries" | "itshape" | "rmfamily" | "sffamily" | "ttfamily")
}

/// LaTeX commands that only choose a font for their argument.
pub fn is_font_command(name: &str) -> bool {
    let face = name.strip_prefix("text").or_else(|| name.strip_prefix("math"));
    matches!(face, Some("" | "tt" | "bf" | "it" | "rm" | "sf" | "normal"))
        || matches!(name, "mbox" | "emph" | "boldsymbol" | "bm" | "ensuremath")
}

/// The meaning of a whole label or cell that spells one constant or operator in a way that no symbol would.
pub fn whole(text: &str) -> Option<Meaning> {
    let mut chars = text.chars();
    match (chars.next()?, chars.as_str()) {
        (c, "") => character(fold(c)),
        ('\\', name) => command(name),
        _ => WORDS.iter().find(|(word, _)| word.eq_ignore_ascii_case(text)).map(|&(_, meaning)| meaning),
    }
}

/// The plain form of a mathematical or full-width character. Normalizing everything would turn `a⁺` into `a+`.
#[inline]
pub fn fold(c: char) -> char {
    if c.is_ascii() {
        return c;
    }
    match c {
        '\u{1d400}'..='\u{1d7ff}' | '\u{ff01}'..='\u{ff5e}' | 'ℎ' => {
            [c].into_iter().nfkc().next().unwrap_or(c)
        }
        _ => c,
    }
}

pub const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// White space, and the marks without width that come along when text is copied.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace()
        || matches!(c, '\u{200b}'..='\u{200d}' | '\u{2060}'..='\u{2063}' | '\u{feff}' | '\u{ad}')
}
