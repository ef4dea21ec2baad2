//! UTRAN blocks from the pieces on the BCH (TS 25.331 8.1.1.1.4, 8.1.1.1.5), and how they are shown.

mod joining;
mod showing;
mod support;
