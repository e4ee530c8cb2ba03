//! Writes a changed scene into the text that it was read from.
//!
//! Three texts are walked together: what the person wrote, and the old and the new scene written out in full. Where
//! those two agree, the person's text is copied.

mod align;
mod changes;
mod entries;

use std::sync::Arc;

use crate::scene::defaults::Defaults;
use crate::scene::outline::{self, Brackets};
use crate::scene::tokens::tokens;
use crate::scene::writing::{INDENT, LINE_WIDTH, Page, Value};
use crate::scene::{InputError, Scene, Source, parse};
use changes::{Change, changes};
use entries::{Entries, Entry, comments_in, indent_of};

/// A text, and the scene that it reads as.
#[derive(Debug)]
pub(crate) struct Written {
    pub source: Source,
    pub scene: Scene,
}

impl Written {
    pub fn read(source: Source) -> Result<Arc<Self>, InputError> {
        Ok(Arc::new(Self { scene: parse::scene(&source)?, source }))
    }
}

pub(crate) struct Rewritten {
    pub text: String,
    pub notes: Vec<String>,
}

/// Text that reads as the scene, and has every comment of the written one.
pub(crate) fn rewrite(written: Option<&Written>, scene: &Scene) -> Rewritten {
    let Some(written) = written else { return Rewritten { text: scene.to_ron(), notes: Vec::new() } };
    let (text, old, new) = (&*written.source.text, parse::write(&written.scene), parse::write(scene));
    let start = outline::root(text).start;
    let end = tokens(text).last().map_or(start, |last| last.end);
    let step = text.lines().map(indent_of).find(|indent| matches!(*indent, "\t" | "  " | INDENT)).unwrap_or(INDENT);
    let page = Page { text: text[..start].to_owned(), step };
    let mut splicer = Splicer { page, defaults: &Defaults::of(&new), strays: Vec::new(), needs_new_line: false };
    splicer.value(&text[start..end], &old, &new);

    let spliced = splicer.page.text + &text[end..];
    let is_faithful = parse::scene(&Source::new("", &spliced)).is_ok_and(|read| parse::write(&read) == new)
        && comments_in(&spliced).count() == comments_in(text).count();
    if is_faithful {
        return Rewritten { text: spliced, notes: note_on(&splicer.strays).into_iter().collect() };
    }
    let heading: String = comments_in(text).flat_map(|comment| [comment, "\n"]).collect();
    let note = "The file's layout could not be kept. Its comments are now at its top.".to_owned();
    Rewritten { text: heading + &scene.to_ron(), notes: vec![note] }
}

fn note_on(strays: &[&str]) -> Option<String> {
    let first: String = strays.first()?.lines().next()?.chars().take(60).collect();
    Some(match strays.len() - 1 {
        0 => format!("A comment on something that is gone is still in the file: {first}"),
        more => format!("Comments on things that are gone are still in the file: {first} (and {more} more)"),
    })
}

struct Splicer<'a> {
    page: Page<'a>,
    defaults: &'a Defaults<'a>,
    /// Comments that have lost what they were about.
    strays: Vec<&'a str>,
    /// As after a comment.
    needs_new_line: bool,
}

/// How the members of one struct or list are set out.
struct Setting {
    outer_indent: String,
    indent: String,
    /// Each member starts a line.
    is_column: bool,
    /// It was on one line, and is now too long for that.
    is_outgrown: bool,
    /// It takes several lines.
    is_broken: bool,
}

impl<'a> Splicer<'a> {
    fn value(&mut self, text: &'a str, old: &'a str, new: &'a str) {
        if old == new {
            return self.page.text.push_str(text);
        }
        let Some(written) = Brackets::of(text) else { return self.replace(text, new) };
        if let ([only], true) = (written.members.as_slice(), text.starts_with("Some") && new != "None") {
            self.page.text.push_str(&text[..only.value.start]);
            self.value(&text[only.value.clone()], old, new);
            return self.page.text.push_str(&text[only.value.end..]);
        }
        let entries = Entries::of(&written);
        match changes(&written, &entries, old, new, self.defaults) {
            Some(changes) => self.members(&written, &entries, &changes),
            None => self.replace(text, new),
        }
    }

    fn replace(&mut self, text: &'a str, new: &'a str) {
        let indent = indent_of(self.page.last_line()).to_owned();
        for comment in comments_in(text) {
            self.strays.push(comment);
            self.page.text.extend([comment, "\n", &indent]);
        }
        self.page.write(&Value::of(new, self.defaults), &indent);
    }

    fn members(&mut self, written: &Brackets<'a>, entries: &Entries<'a>, changes: &[Change<'a, '_>]) {
        let setting = self.setting(written, entries, changes);
        self.page.text.push_str(written.opening);
        let last = changes.iter().rposition(|change| !matches!(change, Change::Removed(_)));
        // The space that a removed entry leaves to the next.
        let mut vacant: Option<&str> = None;
        let mut is_first = true;
        for (index, change) in changes.iter().enumerate() {
            let has_comma = Some(index) != last || entries.has_last_comma || setting.is_outgrown;
            let comma = if has_comma { "," } else { "" };
            match change {
                Change::Removed(entry) => {
                    let lead = self.remove(entry, &setting);
                    vacant = vacant.filter(|_| !self.needs_new_line).or(lead);
                    continue;
                }
                Change::Kept { entry, old, new } => {
                    let breaks = |lead: &str| lead.matches('\n').count();
                    let is_bare = entry.lead.trim().is_empty();
                    match vacant.filter(|vacant| is_bare && (is_first || breaks(vacant) > breaks(entry.lead))) {
                        _ if is_bare && setting.is_outgrown => self.make_room(new, is_first, &setting),
                        None if entry.lead.is_empty()
                            && index > 0
                            && matches!(changes[index - 1], Change::Added { .. }) =>
                        {
                            self.space(" ", &setting.indent);
                        }
                        vacant => self.space(vacant.unwrap_or(entry.lead), &setting.indent),
                    }
                    self.page.text.push_str(entry.label);
                    self.value(entry.value, old, new);
                    self.page.text.extend([entry.before_comma, comma, entry.after_comma]);
                    self.needs_new_line = !entry.after_comma.trim().is_empty();
                }
                Change::Added { key, new } => {
                    self.make_room(new, is_first, &setting);
                    self.page.text.extend(key.iter().flat_map(|key| [key, ": "]));
                    let value = Value::of(new, self.defaults);
                    if setting.is_broken {
                        self.page.write(&value, &setting.indent);
                    } else {
                        value.write_on_one_line(&mut self.page.text, usize::MAX);
                    }
                    self.page.text.push_str(comma);
                }
            }
            (vacant, is_first) = (None, false);
        }
        self.needs_new_line |= setting.is_outgrown;
        self.space(entries.end, &setting.outer_indent);
        self.page.text.push_str(written.closing);
    }

    fn setting(&self, written: &Brackets, entries: &Entries, changes: &[Change<'a, '_>]) -> Setting {
        let added = changes.iter().filter_map(|change| match change {
            Change::Added { key, new } => Some(key.map_or(0, str::len) + Value::of(new, self.defaults).width() + 4),
            _ => None,
        });
        let growth: usize = added.sum();
        // A struct is left on its line for the sake of one more short field.
        let may_break = growth > if written.is_list() { 0 } else { LINE_WIDTH / 3 };
        let is_outgrown = entries.indent().is_none() && may_break && written.text.len() + growth > self.page.room();
        let outer_indent = indent_of(self.page.last_line()).to_owned();
        Setting {
            indent: entries.indent().map_or_else(|| [&outer_indent, self.page.step].concat(), str::to_owned),
            outer_indent,
            is_column: entries.indent().is_some() && entries.all.iter().all(|entry| entry.lead.contains('\n')),
            is_outgrown,
            is_broken: is_outgrown || entries.indent().is_some(),
        }
    }

    /// Writes the space before a member that has none of its own.
    fn make_room(&mut self, new: &'a str, is_first: bool, setting: &Setting) {
        let value = Value::of(new, self.defaults);
        let shares_the_line = !is_first && value.is_point() && value.width() + ", ".len() <= self.page.room();
        self.needs_new_line |= setting.is_column || (setting.is_broken && !shares_the_line);
        self.space(if is_first { "" } else { " " }, &setting.indent);
    }

    fn space(&mut self, space: &str, indent: &str) {
        if std::mem::take(&mut self.needs_new_line) && !space.trim_start_matches([' ', '\t']).starts_with('\n') {
            self.page.text.extend(["\n", indent, space.trim_start()]);
        } else {
            self.page.text.push_str(space);
        }
    }

    /// Writes only the entry's comments. If it has none, it leaves its space.
    fn remove(&mut self, entry: &Entry<'a>, setting: &Setting) -> Option<&'a str> {
        let known = self.strays.len();
        self.strays.extend(comments_in(entry.lead));
        if self.strays.len() > known {
            self.space(entry.lead.trim_end(), &setting.indent);
        }
        for comment in entry.own_comments() {
            self.strays.push(comment);
            self.page.text.extend(["\n", &setting.indent, comment]);
        }
        self.needs_new_line |= self.strays.len() > known;
        (self.strays.len() == known).then_some(entry.lead)
    }
}
