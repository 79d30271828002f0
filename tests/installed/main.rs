//! The project as its users get it: installed in a temporary prefix outside the checkout, or as an archive.
//! `make test-installed` builds what these tests need, and runs them.
#![cfg(target_os = "linux")]

mod archives;
mod c;
#[path = "../common/mod.rs"]
mod common;
mod cpp;
mod layout;
mod makefile;
mod pages;
mod site;
