//! The dialogue that delivers one message.

use crate::commands::{Addressing, Broken, Closed, Done, Steps, data, greeting, hello, mail, quit, recipient, session};
use crate::message::{Address, Message};
use crate::wire::{Reply, Wire};
use graded::instances::loops::{Bounded, fold};
use graded::prelude::*;
use graded::task::BoxAsync;
use graded::typenum::{U1, U100, U103, U106, Unsigned};
use std::fmt::{self, Display};

/// As many as every server must take.
pub type Recipients = Bounded<U100, std::vec::IntoIter<Address>>;
pub const MAX_RECIPIENTS: usize = U100::USIZE;

/// One round trip for each recipient, and six for the rest.
type Budget = U106;

#[derive(Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The server took the message, for all recipients but these.
    Sent { refused: Vec<(Address, Reply)> },
    /// It did not.
    Refused { what: &'static str, reply: Reply, refused: Vec<(Address, Reply)> },
}

impl Display for Outcome {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Sent { refused } | Self::Refused { refused, .. }) = self;
        match self {
            Self::Sent { .. } => write!(formatter, "the message was sent")?,
            Self::Refused { what, reply, .. } => write!(formatter, "the server refused {what}: {reply}")?,
        }
        refused.iter().try_for_each(|(address, reply)| write!(formatter, "\n  not to {address}: {reply}"))
    }
}

pub fn deliver(message: &Message, to: Recipients) -> BoxAsync<'_, Effects![Wire, Raise<Broken>], Outcome> {
    let give_up = |what| move |reply| end(Outcome::Refused { what, reply, refused: Vec::new() });
    let from_ready = move |()| mail(message.sender()).either(move |()| transfer(message, to), give_up("the sender"));
    let from_greeted = move |()| hello().either(from_ready, give_up("our name"));
    session::<Budget, _, _>(greeting().either(from_greeted, give_up("the connection")).boxed())
}

fn transfer(message: &Message, to: Recipients) -> Steps<'_, Addressing, Closed, U103, Outcome> {
    let steps = do_! {
        refused <- fold(to, Vec::new(), |mut refused, address| {
            recipient(&address).map(|answer| {
                refused.extend(answer.err().map(|reply| (address, reply)));
                refused
            })
        });
        sent <- data(message).either(|()| pure(Ok(())), |reply| pure(Err(reply)));
        end(match sent {
            Ok(()) => Outcome::Sent { refused },
            Err(reply) => Outcome::Refused { what: "the message", reply, refused },
        })
    };
    steps.boxed()
}

fn end(outcome: Outcome) -> Steps<'static, Done, Closed, U1, Outcome> {
    quit().map(|()| outcome).boxed()
}
