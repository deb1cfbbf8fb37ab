//! Results to what people and platforms read. Users' text stays text in every one of them.

#[cfg(feature = "cli")]
pub mod ci;
#[cfg(feature = "cli")]
pub mod gradebook;
pub mod html;
pub mod json;
pub mod markdown;
#[cfg(feature = "cli")]
pub mod terminal;
pub mod wording;
pub mod work;
