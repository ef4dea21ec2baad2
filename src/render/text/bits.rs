//! The `bits` view: every bit of a message, and what it is for.

use std::fmt::{self, Display};
use std::iter::successors;

use bitvec::prelude::*;

use super::style::{Ink, Style};
use super::tree::{continues_chain, label, remark};
use crate::codec::tree::{Field, Segment, Tree};

/// How many bits a line holds.
const WIDTH: usize = 24;

pub(crate) fn table(tree: &Tree, style: Style) -> impl Display {
    fmt::from_fn(move |f| {
        writeln!(
            f,
            "{}",
            style.paint(
                Ink::FAINT,
                format_args!("  {:>5} {:>5}  {:WIDTH$}  FIELD", "BIT", "COUNT", "BITS")
            )
        )?;
        for segment in tree.segments() {
            let bits =
                tree.bytes().view_bits::<Msb0>().get(segment.span.clone()).unwrap_or_default();
            let mut lines = bits.chunks(WIDTH).map(|chunk| {
                chunk.iter().map(|bit| if *bit { '1' } else { '0' }).collect::<String>()
            });
            let first = lines.next().unwrap_or_default();
            writeln!(
                f,
                "  {:>5} {:>5}  {first:WIDTH$}  {}",
                segment.span.start,
                bits.len(),
                purpose(&segment, style)
            )?;
            lines.try_for_each(|line| writeln!(f, "{:15}{line}", ""))?;
        }
        Ok(())
    })
}

fn purpose(segment: &Segment<'_>, style: Style) -> String {
    let field = segment.field;
    let lineage: Vec<Field<'_>> = successors(Some(field), |field| field.parent()).collect();
    let levels = lineage.windows(2).filter(|pair| !continues_chain(pair[0], pair[1])).count();
    let indent = " ".repeat(levels.saturating_sub(1));
    let name = name(field);
    match (segment.framing, remark(field)) {
        (Some(framing), _) if name.is_empty() => style.paint(Ink::FAINT, framing).to_string(),
        (Some(framing), _) => format!("{indent}{name}: {}", style.paint(Ink::FAINT, framing)),
        (None, Some(remark)) => format!(
            "{indent}{name} = {}  {}",
            field.value(),
            style.paint(Ink::MEANING, format_args!("({remark})"))
        ),
        (None, None) => format!("{indent}{name} = {}", field.value()),
    }
}

/// A field's name. An element of a list goes by the list's name and its position.
fn name(field: Field<'_>) -> String {
    let Some(parent) = field.parent().filter(|_| field.name().is_empty()) else {
        return field.name().into();
    };
    let position = parent.children().take_while(|sibling| sibling.index() < field.index()).count();
    name(parent) + &label(field, position)
}
