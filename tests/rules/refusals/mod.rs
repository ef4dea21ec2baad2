//! What the network tells one device: NAS rejects, accepts, releases and a modem's AT lines.

mod at;
mod back_off;
mod bars;
mod cards;
mod causes;
mod connection;
mod copies;
mod events;
mod history;
mod log;
mod nas;
mod rrc;
mod site;
mod unprotected;
mod waits;
