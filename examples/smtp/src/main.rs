//! Sends a plain message: `cargo run -p smtp -- HOST:PORT FROM SUBJECT TO.. < BODY`.
//!
//! `commands` gives each command its move and its cost, and `client` puts them together. Reorder or drop a command
//! there, or add one past the budget, and it does not compile. It has no TLS and no login, so use it with a local relay.

mod client;
mod commands;
mod message;
#[cfg(test)]
mod tests;
mod wire;

use client::{MAX_RECIPIENTS, Outcome, Recipients, deliver};
use commands::Broken;
use graded::prelude::*;
use message::{Address, Message};
use std::error::Error;
use std::io::{read_to_string, stdin};
use std::process::ExitCode;
use wire::{Socket, Wire};

#[tokio::main(flavor = "current_thread")]
async fn main() -> ExitCode {
    let Err(problem) = send().await else { return ExitCode::SUCCESS };
    eprintln!("smtp: {problem}");
    ExitCode::FAILURE
}

async fn send() -> Result<(), Box<dyn Error>> {
    let arguments =
        std::env::args_os().skip(1).map(|argument| argument.into_string().map_err(|_| "an argument is not text"));
    let arguments: Vec<String> = arguments.collect::<Result<_, _>>()?;
    let [server, from, subject, to @ ..] = &arguments[..] else {
        return Err("usage: smtp HOST:PORT FROM SUBJECT TO.. < BODY".into());
    };
    let to: Vec<Address> = to.iter().map(|address| address.parse()).collect::<Result<_, _>>()?;
    let message = Message::new(from.parse()?, &to, subject, &read_to_string(stdin())?)?;
    let recipients = Recipients::new(to).ok_or(format!("a message has at most {MAX_RECIPIENTS} recipients"))?;

    let socket = Socket::connect(server).await.map_err(|error| format!("{server}: {error}"))?;
    match deliver(&message, recipients).handle(Wire, socket).catch(Broken).await? {
        Outcome::Sent { refused } if refused.is_empty() => Ok(()),
        outcome => Err(outcome.to_string().into()),
    }
}
