//! The commands of SMTP, each with the move that it makes and the round trips that it costs.
//!
//! No other module can make a `Key`. So none can claim a move, hide a cost, or use the wire during a session.

use crate::message::{Address, Message};
use crate::wire::{self, Reply, Wire};
use graded::effects::OrRaise;
use graded::instances::cost::Cost;
use graded::instances::grade::{AtMost, Fork, WithGrade};
use graded::instances::protocol::{Move, Moves};
use graded::prelude::*;
use graded::task::BoxAsync;
use graded::typenum::{U1, U2};
use graded::{Protect, Protected};
use std::io::{self, ErrorKind};

pub enum Connected {}
pub enum Greeted {}
pub enum Ready {}
/// The sender is accepted, and recipients may follow.
pub enum Addressing {}
/// The message is sent or refused. This client has only `QUIT` left.
pub enum Done {}
pub enum Closed {}

pub struct Key(());

label!(pub Broken: io::Error);
label!(pub HasRecipient: bool);

const RULES: Rules = (Moves(Key(())), Cost(Key(())));

pub type Rules = (Moves<Key>, Cost<Key>);
pub type Dialogue = Effects![Protected<Wire, Key>, Protected<State<HasRecipient>, Key>, Raise<Broken>];

/// Steps from one state to another, in at most `N` round trips.
pub type Steps<'a, From, To, N, A> = WithGrade<Rules, (Move<From, To>, N), BoxAsync<'a, Dialogue, A>>;

/// A command that leads to `To`, unless the server refuses it.
pub type Command<From, To, N = U1> =
    Fork<Rules, (Move<From, To>, N), (Move<From, Done>, N), BoxAsync<'static, Dialogue, Result<(), Reply>>>;

/// Sends `line`, if there is one, and expects a code of the same hundred as `success`.
#[effectful(Wire, Raise<Broken>?)]
async fn exchange(line: Option<String>, success: u16) -> Result<(), Reply> {
    if let Some(line) = line {
        Wire::send(&line).perform()?;
    }
    let reply = wire::reply().perform()?;
    if reply.code == 421 {
        Err(io::Error::new(ErrorKind::ConnectionAborted, format!("the server is closing the connection: {reply}")))?;
    }
    if reply.code / 100 == success / 100 { Ok(()) } else { Err(reply) }
}

macro_rules! sealed {
    ($work:expr) => {
        $work.seal::<Wire, _>(Key(())).seal::<State<HasRecipient>, _>(Key(())).sub::<Dialogue>().boxed()
    };
}

pub fn greeting() -> Command<Connected, Greeted> {
    Fork::new(RULES, sealed!(exchange(None, 220)))
}

pub fn hello() -> Command<Greeted, Ready> {
    Fork::new(RULES, sealed!(exchange(Some("HELO localhost".into()), 250)))
}

pub fn mail(from: &Address) -> Command<Ready, Addressing> {
    Fork::new(RULES, sealed!(exchange(Some(format!("MAIL FROM:<{from}>")), 250)))
}

/// A refusal of one recipient leaves the state as it is, so this can be repeated.
pub fn recipient(to: &Address) -> Steps<'static, Addressing, Addressing, U1, Result<(), Reply>> {
    let line = format!("RCPT TO:<{to}>");
    let work = eff!(async move { exchange(Some(line), 250).perform().inspect(|()| put(HasRecipient, true).perform()) });
    WithGrade::new(RULES, sealed!(work))
}

/// `DATA` and the text. If no recipient was accepted, it gives the refusal that the server would, and sends nothing.
pub fn data(message: &Message) -> Command<Addressing, Done, U2> {
    let text = message.framed();
    let work = eff!(async move {
        if !get(HasRecipient).perform() {
            return Err(Reply { code: 554, text: "no recipient was accepted".into() });
        }
        exchange(Some("DATA".into()), 354).perform()?;
        let in_doubt =
            |error: io::Error| io::Error::new(error.kind(), format!("the message may have been sent: {error}"));
        exchange(Some(text), 250).catch(Broken).perform().map_err(in_doubt).or_raise(Broken).perform()
    });
    Fork::new(RULES, sealed!(work))
}

/// The outcome is known by now, so it does not matter whether the server answers.
pub fn quit() -> Steps<'static, Done, Closed, U1, ()> {
    WithGrade::new(RULES, sealed!(exchange(Some("QUIT".into()), 221).catch(Broken).map(drop)))
}

/// The only way to run steps. They must go from `Connected` to `Closed` in at most `Budget` round trips.
pub fn session<'a, Budget, I, A: Send + 'a>(
    steps: WithGrade<Rules, I, BoxAsync<'a, Dialogue, A>>,
) -> BoxAsync<'a, Effects![Wire, Raise<Broken>], A>
where
    Rules: AtMost<I, (Move<Connected, Closed>, Budget)>,
{
    let work = steps.release(RULES).unseal::<Wire, _>(Key(())).unseal::<State<HasRecipient>, _>(Key(()));
    work.with_state(HasRecipient, false).map(|(output, _)| output).boxed()
}
