//! Writes a changed scene into the text that it was read from.
//!
//! Three texts are walked together: what the person wrote, and the old and the new scene written out in full. Where
//! those two agree, the person's text is copied.

mod diff;

use std::sync::Arc;

use diff::{MemberChange, WrittenMember, WrittenMembers, changes, comments_in, indent_of};

use crate::scene::syntax::{Brackets, tokens};
use crate::scene::writing::{Defaults, INDENT, LINE_WIDTH, RonValue, RonWriter};
use crate::scene::{InputError, Scene, Source, parse, syntax};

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
    let start = syntax::root(text).start;
    let end = tokens(text).last().map_or(start, |last| last.end);
    let step = text.lines().map(indent_of).find(|indent| matches!(*indent, "\t" | "  " | INDENT)).unwrap_or(INDENT);
    let writer = RonWriter { text: text[..start].to_owned(), step };
    let mut splicer = Splicer { writer, defaults: &Defaults::of(&new), orphans: Vec::new(), needs_new_line: false };
    splicer.value(&text[start..end], &old, &new);

    let spliced = splicer.writer.text + &text[end..];
    let is_faithful = parse::scene(&Source::new("", &spliced)).is_ok_and(|read| parse::write(&read) == new)
        && comments_in(&spliced).count() == comments_in(text).count();
    if is_faithful {
        return Rewritten { text: spliced, notes: note_on(&splicer.orphans).into_iter().collect() };
    }
    let heading: String = comments_in(text).flat_map(|comment| [comment, "\n"]).collect();
    let note = "The file's layout could not be kept. Its comments are now at its top.".to_owned();
    Rewritten { text: heading + &scene.to_ron(), notes: vec![note] }
}

fn note_on(orphans: &[&str]) -> Option<String> {
    let first: String = orphans.first()?.lines().next()?.chars().take(60).collect();
    Some(match orphans.len() - 1 {
        0 => format!("A comment on something that is gone is still in the file: {first}"),
        more => format!("Comments on things that are gone are still in the file: {first} (and {more} more)"),
    })
}

struct Splicer<'a> {
    writer: RonWriter<'a>,
    defaults: &'a Defaults<'a>,
    /// Comments that have lost what they were about.
    orphans: Vec<&'a str>,
    /// As after a comment.
    needs_new_line: bool,
}

/// How the members of one struct or list are set out.
struct Formatting {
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
            return self.writer.text.push_str(text);
        }
        let Some(written) = Brackets::of(text) else { return self.replace(text, new) };
        if let ([only], true) = (written.members.as_slice(), text.starts_with("Some") && new != "None") {
            self.writer.text.push_str(&text[..only.value.start]);
            self.value(&text[only.value.clone()], old, new);
            return self.writer.text.push_str(&text[only.value.end..]);
        }
        let entries = WrittenMembers::of(&written);
        match changes(&written, &entries, old, new, self.defaults) {
            Some(changes) => self.members(&written, &entries, &changes),
            None => self.replace(text, new),
        }
    }

    fn replace(&mut self, text: &'a str, new: &'a str) {
        let indent = indent_of(self.writer.last_line()).to_owned();
        for comment in comments_in(text) {
            self.orphans.push(comment);
            self.writer.text.extend([comment, "\n", &indent]);
        }
        self.writer.write(&RonValue::of(new, self.defaults), &indent);
    }

    fn members(&mut self, written: &Brackets<'a>, entries: &WrittenMembers<'a>, changes: &[MemberChange<'a, '_>]) {
        let formatting = self.formatting(written, entries, changes);
        self.writer.text.push_str(written.opening);
        let last = changes.iter().rposition(|change| !matches!(change, MemberChange::Removed(_)));
        // The space that a removed entry leaves to the next.
        let mut vacant: Option<&str> = None;
        let mut is_first = true;
        for (index, change) in changes.iter().enumerate() {
            let has_comma = Some(index) != last || entries.has_last_comma || formatting.is_outgrown;
            let comma = if has_comma { "," } else { "" };
            match change {
                MemberChange::Removed(entry) => {
                    let lead = self.remove(entry, &formatting);
                    vacant = vacant.filter(|_| !self.needs_new_line).or(lead);
                    continue;
                }
                MemberChange::Kept { entry, old, new } => {
                    let breaks = |lead: &str| lead.matches('\n').count();
                    let is_bare = entry.lead.trim().is_empty();
                    match vacant.filter(|vacant| is_bare && (is_first || breaks(vacant) > breaks(entry.lead))) {
                        _ if is_bare && formatting.is_outgrown => self.separate(new, is_first, &formatting),
                        None if entry.lead.is_empty()
                            && index > 0
                            && matches!(changes[index - 1], MemberChange::Added { .. }) =>
                        {
                            self.space(" ", &formatting.indent);
                        }
                        vacant => self.space(vacant.unwrap_or(entry.lead), &formatting.indent),
                    }
                    self.writer.text.push_str(entry.label);
                    self.value(entry.value, old, new);
                    self.writer.text.extend([entry.before_comma, comma, entry.after_comma]);
                    self.needs_new_line = !entry.after_comma.trim().is_empty();
                }
                MemberChange::Added { key, new } => {
                    self.separate(new, is_first, &formatting);
                    self.writer.text.extend(key.iter().flat_map(|key| [key, ": "]));
                    let value = RonValue::of(new, self.defaults);
                    if formatting.is_broken {
                        self.writer.write(&value, &formatting.indent);
                    } else {
                        value.write_on_one_line(&mut self.writer.text, usize::MAX);
                    }
                    self.writer.text.push_str(comma);
                }
            }
            (vacant, is_first) = (None, false);
        }
        self.needs_new_line |= formatting.is_outgrown;
        self.space(entries.end, &formatting.outer_indent);
        self.writer.text.push_str(written.closing);
    }

    fn formatting(&self, written: &Brackets, entries: &WrittenMembers, changes: &[MemberChange<'a, '_>]) -> Formatting {
        let added = changes.iter().filter_map(|change| match change {
            MemberChange::Added { key, new } => {
                Some(key.map_or(0, str::len) + RonValue::of(new, self.defaults).width() + 4)
            }
            _ => None,
        });
        let growth: usize = added.sum();
        // A struct is left on its line for the sake of one more short field.
        let may_break = growth > if written.is_list() { 0 } else { LINE_WIDTH / 3 };
        let is_outgrown = entries.indent().is_none() && may_break && written.text.len() + growth > self.writer.room();
        let outer_indent = indent_of(self.writer.last_line()).to_owned();
        Formatting {
            indent: entries.indent().map_or_else(|| [&outer_indent, self.writer.step].concat(), str::to_owned),
            outer_indent,
            is_column: entries.indent().is_some() && entries.all.iter().all(|entry| entry.lead.contains('\n')),
            is_outgrown,
            is_broken: is_outgrown || entries.indent().is_some(),
        }
    }

    /// Writes the space before a member that has none of its own.
    fn separate(&mut self, new: &'a str, is_first: bool, formatting: &Formatting) {
        let value = RonValue::of(new, self.defaults);
        let shares_the_line = !is_first && value.is_point() && value.width() + ", ".len() <= self.writer.room();
        self.needs_new_line |= formatting.is_column || (formatting.is_broken && !shares_the_line);
        self.space(if is_first { "" } else { " " }, &formatting.indent);
    }

    fn space(&mut self, space: &str, indent: &str) {
        if std::mem::take(&mut self.needs_new_line) && !space.trim_start_matches([' ', '\t']).starts_with('\n') {
            self.writer.text.extend(["\n", indent, space.trim_start()]);
        } else {
            self.writer.text.push_str(space);
        }
    }

    /// Writes only the entry's comments. If it has none, it leaves its space.
    fn remove(&mut self, entry: &WrittenMember<'a>, formatting: &Formatting) -> Option<&'a str> {
        let known = self.orphans.len();
        self.orphans.extend(comments_in(entry.lead));
        if self.orphans.len() > known {
            self.space(entry.lead.trim_end(), &formatting.indent);
        }
        for comment in entry.own_comments() {
            self.orphans.push(comment);
            self.writer.text.extend(["\n", &formatting.indent, comment]);
        }
        self.needs_new_line |= self.orphans.len() > known;
        (self.orphans.len() == known).then_some(entry.lead)
    }
}
