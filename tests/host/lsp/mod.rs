//! `schwa lsp`, through a real editor and message by message.

mod client;
mod neovim;
mod protocol;
mod requests;
