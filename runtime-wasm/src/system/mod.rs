//! Ports, files and the process: what a program asks of its host through WASI preview 1.

pub mod channel;
mod file_ports;
mod files;
mod folders;
mod input;
mod output;
mod process;
