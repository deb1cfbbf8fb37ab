use super::Assignment;
pub fn spec(text: &str) -> Assignment {
    Assignment::parse("hw.yaml", text.as_bytes(), |_| Err(std::io::ErrorKind::NotFound.into()))
        .unwrap_or_else(|error| panic!("{error}"))
}
