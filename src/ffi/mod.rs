//! The C ABI: translation only. Its documentation comments become `include/gaston.h`.
//!
//! Handles and outputs arrive as `Option<&T>`, `Option<&mut T>` and `Option<Box<T>>`, which have the layout of
//! a pointer that may be NULL. So only arrays, strings and callbacks need `unsafe` code. The header's rules
//! on ownership and threads are what makes those references valid.
#![allow(unsafe_code, non_camel_case_types, clippy::missing_safety_doc)]

mod boundary;
mod code;
mod database;
mod fragment;
mod graph;
mod matching;
mod mine;
mod notes;
mod options;
mod pattern;
mod reading;
mod result;
mod selection;
mod write;
