//! The tests of the library and the command, as one binary, which links once.

mod api;
mod audit;
mod cases;
mod corpus;
mod engine;
mod lean;
mod rules;
mod support;
mod tactics;
