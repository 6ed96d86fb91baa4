//! The program, written against effects.

use super::counts::{CHUNK, Counts};
use graded::combinators::from_result;
use graded::os::{Console, Environment, FileRead, Metadata};
use graded::prelude::*;
use std::ffi::{OsStr, OsString};
use std::io::{self, ErrorKind};
use std::path::Path;

label!(pub Current: Counts);
label!(pub Unreadable: io::Error);
label!(Total: Counts);
label!(Width: usize);

/// Reports on every argument, and says whether all could be read. An error is one of writing the report.
#[effectful(Console, Environment, FileRead)]
pub fn wc() -> io::Result<bool> {
    let mut names = Environment::args().perform();
    let is_named = !names.is_empty();
    if !is_named {
        names.push("-".into());
    }
    let width = column_width(&names).perform();
    let reports = eff!({
        let mut all_read = true;
        for name in &names {
            all_read &= report(name, is_named).perform()?;
        }
        io::Result::Ok(all_read)
    });
    let (all_read, total) = reports.listen(Total).provide(Width, width).perform();
    let all_read = all_read?;
    if names.len() > 1 {
        print_row(total, Some("total".as_ref())).provide(Width, width).perform()?;
    }
    Ok(all_read)
}

/// Wide enough for the total of the files' sizes, and at least 7 if some size is not known.
#[effectful(FileRead)]
fn column_width(names: &[OsString]) -> usize {
    let (mut total, mut least) = (0_u64, 1);
    for name in names {
        match FileRead::metadata(Path::new(if name == "-" { "/dev/stdin".as_ref() } else { name.as_os_str() }))
            .perform()
        {
            Ok(Metadata::File(size)) => total = total.saturating_add(size),
            Err(_) if name != "-" => {}
            _ => least = 7,
        }
    }
    total.to_string().len().max(least)
}

#[effectful(Console, FileRead, Ask<Width>, Tell<Total>)]
fn report(name: &OsStr, is_named: bool) -> io::Result<bool> {
    let (result, counts) = count(name).catch(Unreadable).with_state(Current, Counts::default()).perform();
    if let Err(error) = &result {
        let message = error.to_string();
        let reason = message.split(" (os error").next().unwrap_or_default();
        // The report goes on even if this cannot be shown.
        _ = Console::eprintln(&format!("wc: {}: {reason}", name.display())).perform();
        if counts.bytes == 0 && error.kind() != ErrorKind::IsADirectory {
            return Ok(false);
        }
    }
    tell(Total, counts).perform();
    print_row(counts, is_named.then_some(name)).perform()?;
    Ok(result.is_ok())
}

/// Streams one file, or standard input, in constant memory.
#[effectful(Console, FileRead, State<Current>, Raise<Unreadable>)]
pub fn count(name: &OsStr) {
    let opened = if name == "-" { Ok(None) } else { FileRead::open(Path::new(name)).perform().map(Some) };
    let mut file = from_result(Unreadable, opened).perform();
    let mut buffer = vec![0; CHUNK];
    loop {
        let read = match &mut file {
            Some(file) => FileRead::read(file, &mut buffer).perform(),
            None => Console::read(&mut buffer).perform(),
        };
        match from_result(Unreadable, read).perform() {
            0 => break,
            length => modify(Current, |counts| counts.add(&buffer[..length])).perform(),
        }
    }
}

#[effectful(Console, Ask<Width>)]
fn print_row(Counts { lines, words, bytes, .. }: Counts, name: Option<&OsStr>) -> io::Result<()> {
    let width = ask(Width).perform();
    let mut row = format!("{lines:width$} {words:width$} {bytes:width$}").into_bytes();
    if let Some(name) = name {
        row.push(b' ');
        row.extend(name.as_encoded_bytes());
    }
    row.push(b'\n');
    Console::write(&row).perform()
}
