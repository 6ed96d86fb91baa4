//! The client, against a fake server that checks the order of its commands.

use crate::client::{Outcome, Recipients, deliver};
use crate::commands::Broken;
use crate::message::{Address, Message};
use crate::wire::{Wire, WireHandler};
use graded::prelude::*;
use std::collections::VecDeque;
use std::io::{self, ErrorKind};

/// It refuses the round trips whose numbers are in `refusals`, and hangs up at `last`.
#[derive(Default)]
struct Fake {
    refusals: Vec<usize>,
    last: Option<usize>,
    heard: Vec<String>,
    accepted: Vec<String>,
    pending: VecDeque<String>,
}

impl Fake {
    fn answer(&mut self, command: &str, success: u16) {
        let round = self.heard.len();
        if self.last.is_some_and(|last| round >= last) {
            return;
        }
        if self.refusals.contains(&round) {
            self.pending.extend(["550-not\r\n".into(), "550 now\r\n".into()]);
        } else {
            self.accepted.push(command.into());
            self.pending.push_back(format!("{success}\r\n"));
        }
    }
}

#[handler]
impl WireHandler for Fake {
    async fn send(&mut self, text: &str) -> io::Result<()> {
        let (command, before) = (&text[..4], self.accepted.last().map_or("", String::as_str));
        let is_legal = matches!(
            (before, command),
            ("open", "HELO")
                | ("HELO", "MAIL")
                | ("MAIL" | "RCPT", "RCPT")
                | ("RCPT", "DATA")
                | ("DATA", "From")
                | (_, "QUIT")
        );
        assert!(is_legal && self.pending.is_empty(), "{command} after {before}");
        self.heard.push(text.into());
        self.answer(command, if command == "DATA" { 354 } else { 250 });
        Ok(())
    }

    async fn receive(&mut self) -> io::Result<String> {
        Ok(self.pending.pop_front().unwrap_or_default())
    }
}

fn addresses(count: usize) -> Vec<Address> {
    (0..count).map(|number| format!("r{number}@example.org").parse().unwrap()).collect()
}

fn message(subject: &str, body: &str) -> Result<Message, String> {
    Message::new("ada@example.org".parse()?, &addresses(2), subject, body)
}

async fn run(server: &mut Fake, recipients: usize) -> io::Result<Outcome> {
    server.answer("open", 220);
    let (message, to) = (message("hello", "text").unwrap(), Recipients::new(addresses(recipients)).unwrap());
    deliver(&message, to).handle(Wire, server).catch(Broken).await
}

#[tokio::test]
async fn the_longest_dialogue_takes_the_whole_budget() {
    let mut server = Fake::default();
    assert_eq!(run(&mut server, 100).await.unwrap(), Outcome::Sent { refused: Vec::new() });
    assert_eq!(server.accepted.len(), 106);
    assert!(Recipients::new(addresses(101)).is_none());
}

#[tokio::test]
async fn each_refusal_is_named_and_followed_by_quit() {
    for (refusals, expected) in [
        (vec![0], "the server refused the connection: 550 not now"),
        (vec![1], "the server refused our name: 550 not now"),
        (vec![2], "the server refused the sender: 550 not now"),
        (vec![4], "the message was sent\n  not to r1@example.org: 550 not now"),
        (vec![3, 4], "the server refused the message: 554 no recipient was accepted\n  not to r0@example.org"),
        (vec![5], "the server refused the message: 550 not now"),
        (vec![6], "the server refused the message: 550 not now"),
        (vec![7], "the message was sent"),
    ] {
        let mut server = Fake { refusals, ..Fake::default() };
        let outcome = run(&mut server, 2).await.unwrap().to_string();
        assert!(outcome.starts_with(expected), "{outcome}");
        assert_eq!(server.heard.last().unwrap(), "QUIT");
    }
}

#[tokio::test]
async fn every_mix_of_refusals_gives_a_legal_dialogue() {
    for mix in 0..1 << 9 {
        let mut server = Fake { refusals: (0..9).filter(|round| mix >> round & 1 == 1).collect(), ..Fake::default() };
        let is_sent = matches!(run(&mut server, 3).await.unwrap(), Outcome::Sent { .. });
        assert_eq!(is_sent, server.accepted.iter().any(|command| command == "From"));
    }
}

#[tokio::test]
async fn a_hang_up_is_an_error_until_the_message_is_taken() {
    for last in 0..=7 {
        let outcome = run(&mut Fake { last: Some(last), ..Fake::default() }, 2).await;
        let error = outcome.err().map(|error| (error.kind(), error.to_string().contains("may have been sent")));
        assert_eq!(error, (last < 7).then_some((ErrorKind::UnexpectedEof, last == 6)));
    }
}

#[tokio::test]
async fn what_is_no_reply_is_an_error() {
    let endless = vec!["220-more\r\n"; 200];
    for lines in [
        vec!["hello\r\n"],
        vec!["22\n"],
        vec!["220 cut short"],
        vec!["2\u{e9}0\r\n"],
        vec!["+20\r\n"],
        vec!["2200 junk\r\n"],
        vec!["554-no\r\n", "220 yes\r\n"],
        endless,
    ] {
        let mut server = Fake { pending: lines.iter().map(|line| line.to_string()).collect(), ..Fake::default() };
        assert_eq!(run(&mut server, 1).await.unwrap_err().kind(), ErrorKind::InvalidData, "{}", lines[0]);
    }
}

#[tokio::test]
async fn a_server_that_shuts_down_gives_its_reason() {
    let mut server = Fake { pending: ["421 -going down\r\n".into()].into(), ..Fake::default() };
    assert!(run(&mut server, 1).await.unwrap_err().to_string().ends_with("421 -going down"));
}

#[test]
fn a_line_that_starts_with_a_dot_stays_text_after_any_line_break() {
    let framed = message("dots", ".\r\n.a\n.\r.\r\nQUIT").unwrap().framed();
    let headers = "From: ada@example.org\r\nSubject: dots\r\nTo: r0@example.org,\r\n r1@example.org\r\n\r\n";
    assert_eq!(framed, format!("{headers}..\r\n..a\r\n..\r\n..\r\nQUIT\r\n."));
}

#[test]
fn what_could_be_taken_for_a_command_or_a_header_is_refused() {
    for address in ["a@b\r\nRCPT TO:<c@d>", "a@b\n", "a\r@b", "a@b> SIZE=1", "a", "@b", "a@b@c", "\u{e9}@b", ""] {
        assert!(address.parse::<Address>().is_err(), "{address:?}");
    }
    let long = "a".repeat(999);
    for (subject, body) in [("a\r\nBcc: c@d", ""), ("a\n", ""), ("", "\0"), ("", "\u{e9}"), ("", &long)] {
        assert!(message(subject, body).is_err(), "{subject:?} {body:?}");
    }
    assert!(message("", &long[1..]).is_ok());
}
