//! The options in force at a point of a picture, and the styles that they are written with.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use crate::notation::latex::enclosed;

/// How many options one list may expand to, since styles can refer to each other.
const MOST_OPTIONS: usize = 200;

/// The styles of TikZ's own libraries that turn an arrow round.
const BUILT_IN: [(&str, &str); 3] = [("pre", "<-"), ("post", "->"), ("pre and post", "<->")];

/// What a scope has set. It ends with the scope.
#[derive(Default)]
struct Scope<'a> {
    options: Vec<&'a str>,
    /// Each style that it defined, with what that meant before.
    shadowed: FxHashMap<&'a str, Option<Vec<&'a str>>>,
}

pub struct Styles<'a> {
    styles: FxHashMap<&'a str, Vec<&'a str>>,
    scope: Scope<'a>,
    enclosing: Vec<Scope<'a>>,
    work: Cell<usize>,
}

impl<'a> Styles<'a> {
    pub fn new() -> Self {
        let styles = BUILT_IN.into_iter().map(|(name, option)| (name, vec![option])).collect();
        Styles { styles, scope: Scope::default(), enclosing: Vec::new(), work: Cell::new(0) }
    }

    /// Begins a scope, and tells how deep it is.
    pub fn open(&mut self) -> usize {
        let inner = Scope { options: self.inherited().to_vec(), ..Scope::default() };
        self.enclosing.push(std::mem::replace(&mut self.scope, inner));
        self.enclosing.len()
    }

    pub fn close(&mut self) {
        let Some(outer) = self.enclosing.pop() else { return };
        for (name, earlier) in std::mem::replace(&mut self.scope, outer).shadowed {
            match earlier {
                Some(options) => self.styles.insert(name, options),
                None => self.styles.remove(name),
            };
        }
    }

    /// Applies a list of options, any of which may define a style.
    pub fn set(&mut self, options: impl IntoIterator<Item = &'a str>) {
        for option in self.expand(options) {
            let (key, value) =
                option.split_once('=').map_or((option, ""), |(key, value)| (key.trim(), value.trim()));
            let value = enclosed(value, '{', '}').map_or(value, |(inside, _)| inside);
            match key.trim_start_matches("/tikz/").split_once("/.") {
                Some((name, "style")) => self.define(name.trim(), value, false),
                Some((name, "append style")) => self.define(name.trim(), value, true),
                None if key == "nodes" => self.define("every node", value, true),
                _ => keep_last(&mut self.scope.options, [option]),
            }
        }
    }

    pub fn define(&mut self, name: &'a str, list: &'a str, appends: bool) {
        let mut options = self.styles.get(name).filter(|_| appends).cloned().unwrap_or_default();
        keep_last(&mut options, split_options(list));
        self.spend(&options);
        let earlier = self.styles.insert(name, options);
        self.scope.shadowed.entry(name).or_insert(earlier);
    }

    /// The options of the enclosing scopes, outermost first.
    pub fn inherited(&self) -> &[&'a str] {
        self.spend(&self.scope.options);
        &self.scope.options
    }

    /// The options in order, each followed by those that its style stands for.
    pub fn expand(&self, options: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
        let mut waiting: Vec<&str> = options.into_iter().collect();
        waiting.reverse();
        let (mut expanded, mut used, mut added) = (Vec::new(), Vec::new(), 0);
        while let Some(option) = waiting.pop() {
            if let Some(style) =
                self.styles.get(option).filter(|_| added < MOST_OPTIONS && !used.contains(&option))
            {
                waiting.extend(style.iter().rev());
                used.push(option);
                added += 1 + style.len();
            }
            expanded.push(option);
        }
        self.spend(&expanded);
        expanded
    }

    /// The steps that it takes to look at every option handed out so far.
    pub fn work(&self) -> usize {
        self.work.get()
    }

    fn spend(&self, options: &[&str]) {
        self.work.update(|work| work + options.iter().map(|option| 16 + option.len()).sum::<usize>());
    }
}

/// Adds options, and forgets the oldest if there are too many.
fn keep_last<'a>(options: &mut Vec<&'a str>, more: impl IntoIterator<Item = &'a str>) {
    options.extend(more);
    options.drain(..options.len().saturating_sub(MOST_OPTIONS));
}

/// The options in a list, split at commas outside braces and quotes.
pub fn split_options(list: &str) -> impl Iterator<Item = &str> {
    let (mut depth, mut quoted) = (0, false);
    let separates = move |c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        quoted ^= c == '"';
        c == ',' && depth == 0 && !quoted
    };
    list.split(separates).map(str::trim).filter(|option| !option.is_empty())
}
