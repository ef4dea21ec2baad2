//! Recognizes a card's keys and PINs, so that no message repeats them.

/// The names of a card's secrets, without a number or `_key` at their end.
const SECRETS: [&str; 17] = [
    "k", "ki", "key", "op", "opc", "top", "topc", "pin", "cpin", "puk", "adm", "chv", "kic", "kid",
    "kik", "kc", "ck",
];

/// Whether this names a card's secret, such as `Ki`, `PIN2`, `usim_opc` or `adm_key`.
pub(crate) fn is_secret_name(name: &str) -> bool {
    name.split('_').any(|part| {
        let part = part.trim_end_matches(|c: char| c.is_ascii_digit());
        SECRETS.iter().any(|secret| secret.eq_ignore_ascii_case(part))
    })
}

/// Whether a word has the look of a PIN or of a key in hex, and so must not be shown.
pub(crate) fn could_be_a_key(word: &str) -> bool {
    let has_hex_digits = |text: &str, length: usize| {
        let mut groups = text.split(|c: char| !c.is_ascii_hexdigit());
        groups.any(|group| group.len() >= length)
    };
    has_hex_digits(word, 8) || has_hex_digits(&word.replace([' ', ':', '-', ','], ""), 16)
}
