//! Dates as platforms write them, only so far as to tell which of two attempts is the newer.

/// How each month's name begins in English, Dutch, French, German and Spanish.
const MONTHS: [&[&str]; 12] = [
    &["jan", "ene"],
    &["feb", "fév"],
    &["mar", "mrt", "maa", "mär"],
    &["apr", "avr", "abr"],
    &["may", "mei", "mai"],
    &["jun", "juin"],
    &["jul", "juil"],
    &["aug", "aoû", "ago"],
    &["sep"],
    &["oct", "okt"],
    &["nov"],
    &["dec", "déc", "dez", "dic"],
];

/// `Feb 3, 2026 915 PM` or `2026-02-03 21:15` as `20260203211500`. `03/02/2026` could be either month, so it gives none.
pub fn moment(text: &str) -> Option<u64> {
    let text = text.to_lowercase();
    let words: Vec<&str> = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
    let numbers: Vec<&str> =
        text.split(|c: char| !c.is_ascii_digit()).filter(|number| !number.is_empty()).collect();
    let named = words
        .iter()
        .rev()
        .find_map(|word| MONTHS.iter().position(|names| names.iter().any(|name| word.starts_with(name))));
    let number = |text: &str| text.parse::<u16>().ok().map(u64::from);
    let (year, month, day, clock) = match (named, &numbers[..]) {
        (Some(month), [day, year, clock @ ..]) if year.len() == 4 => (year, month as u64 + 1, day, clock),
        (None, [year, month, day, clock @ ..]) if year.len() == 4 => (year, number(month)?, day, clock),
        _ => return None,
    };
    let (hour, minute, second) = match clock {
        [] => (0, 0, 0),
        [joined] => (number(joined)? / 100, number(joined)? % 100, 0),
        [hour, minute, rest @ ..] => {
            (number(hour)?, number(minute)?, rest.first().map_or(Some(0), |second| number(second))?)
        }
    };
    let hour = match words.iter().find(|word| matches!(**word, "am" | "pm" | "a" | "p")) {
        Some(half) => hour % 12 + if half.starts_with('p') { 12 } else { 0 },
        None => hour,
    };
    [month, number(day)?, hour, minute, second]
        .into_iter()
        .try_fold(number(year)?, |moment, part| (part < 100).then_some(moment * 100 + part))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_are_read_only_where_they_are_plain() {
        for text in [
            "Feb 3, 2026 915 PM",
            "3 februari 2026 2115",
            "February 3, 2026 9:15 p.m.",
            "2026-02-03T21:15:00Z",
        ] {
            assert_eq!(moment(text), Some(20260203211500), "{text}");
        }
        assert_eq!(moment("Feb 10, 2026 1205 AM"), Some(20260210000500));
        assert_eq!(moment("03/02/2026 21:15"), None);
    }
}
