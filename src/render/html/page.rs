//! Puts the page together: template, style sheet, script and data.

use std::io::{self, Write};

use askama::Template;
use serde::Serialize;

use super::scope::Fact;
use super::signalling::{self, Exchange};
use super::store::{Id, Store, json};
use super::summary::{Rank, Summary};
use super::track::{Moment, millis};
use crate::render::text::nas::{self, Answers};
use crate::render::words::subjects;

/// The script's modules, each after those that it imports.
const MODULES: [&str; 10] = [
    include_str!("script/data.js"),
    include_str!("script/dom.js"),
    include_str!("script/inspector.js"),
    include_str!("script/message.js"),
    include_str!("script/signalling.js"),
    include_str!("script/reasoning.js"),
    include_str!("script/who-is-barred.js"),
    include_str!("script/strips.js"),
    include_str!("script/cell.js"),
    include_str!("script/main.js"),
];

#[derive(Template)]
#[template(path = "page.html", config = "src/render/html/askama.toml")]
pub(super) struct Page<'a> {
    /// If the device was refused: a sentence on that, and whether it was accepted afterwards.
    refusal: Option<(String, bool)>,
    answers: Answers<'a>,
    rank: String,
    headline: String,
    details: Vec<String>,
    facts: Vec<Fact>,
    notes: Vec<String>,
    /// JSON in which no character means anything to HTML.
    data: String,
}

/// `CellData` in `script/data.js`.
#[derive(Serialize)]
struct CellData<'a> {
    number: usize,
    name: String,
    rank: Rank,
    brief: String,
    attempts: Vec<String>,
    moments: &'a [Moment],
    tables: &'a [(usize, Id)],
    table: Option<Id>,
}

impl<'a> Page<'a> {
    pub(super) fn new(
        summary: &Summary<'a>,
        facts: Vec<Fact>,
        notes: Vec<String>,
        exchanges: &[Exchange],
        store: &Store,
    ) -> Self {
        let mut tracks: Vec<_> = summary.tracks.iter().collect();
        tracks.sort_by_key(|track| (summary.rank(track), track.violations == 0, track.first));
        let cells = tracks.into_iter().map(|track| CellData {
            number: track.number,
            name: track.name(),
            rank: summary.rank(track),
            brief: summary.brief(track),
            attempts: subjects(&track.attempts(), summary.category),
            moments: &track.moments,
            tables: &track.tables,
            table: track.last_table,
        });
        let data = format!(
            r#"{{"last":{},"end":{},"isLimited":{},"cells":{},"exchanges":{},"parts":{}}}"#,
            millis(summary.last),
            millis(summary.end),
            summary.asked.is_some(),
            json(&cells.collect::<Vec<_>>()),
            json(&exchanges),
            store.to_json()
        );
        Self {
            refusal: signalling::headline(summary.answers),
            answers: Answers::new(summary.answers),
            rank: format!("{:?}", summary.worst()).to_lowercase(),
            headline: summary.headline(),
            details: summary.details(),
            facts,
            notes,
            // In JSON these can only stand within a string, where an escape means the same.
            data: data.replace('<', "\\u003c").replace('>', "\\u003e"),
        }
    }

    pub(super) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_into(out)
    }

    /// The modules as one. They share its scope, so their imports fall away.
    fn script() -> String {
        let lines = MODULES.iter().flat_map(|module| module.lines());
        let lines: Vec<&str> = lines.filter(|line| !line.starts_with("import ")).collect();
        lines.join("\n")
    }
}
