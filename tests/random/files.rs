//! Random file operations, on `Memory` and in a temporary directory.

#![cfg(target_os = "linux")]

use fastrand::Rng;
use graded::os::{FileRead, FileWrite, Memory, Real, WithIo};
use graded::prelude::*;
use std::path::{Path, PathBuf};

/// Deep enough that the `..` of one path cannot leave the temporary directory.
const START: &str = "1/2/3";

fn path(root: &Path, random: &mut Rng) -> PathBuf {
    let (longest, too_long, far) = ("n".repeat(255), "n".repeat(256), "./".repeat(2100));
    let names = ["a", "a", "a", "b", "b", "b", "c", ".", "..", "", "nul\0", &longest, &too_long, &far];
    let names: Vec<&str> = (0..random.usize(1..=3)).map(|_| names[random.usize(..names.len())]).collect();
    format!("{}/{START}/{}", root.display(), names.join("/")).into()
}

/// Each operation and its result.
#[effectful(FileRead, FileWrite)]
fn transcript(root: &Path, seed: u64) -> Vec<String> {
    FileWrite::create_dir_all(&root.join(START)).perform().unwrap();
    let (mut random, mut lines) = (Rng::with_seed(seed), Vec::new());
    let (mut readers, mut writers) = (Vec::new(), Vec::new());
    for step in 0..40 {
        let (path, operation) = (path(root, &mut random), random.u8(..10));
        let result = match operation {
            0 => FileWrite::create(&path).perform().map(|file| writers.push(file)).map(|()| String::new()),
            1 => FileWrite::append(&path).perform().map(|file| writers.push(file)).map(|()| String::new()),
            2 => FileRead::open(&path).perform().map(|file| readers.push(file)).map(|()| String::new()),
            3 => FileWrite::remove(&path).perform().map(|()| String::new()),
            4 => FileWrite::create_dir_all(&path).perform().map(|()| String::new()),
            5 => FileRead::metadata(&path).perform().map(|found| format!("{found:?}")),
            6 => FileRead::list(&path).perform().map(|paths| format!("{paths:?}")),
            7 => FileRead::read_all(&path).perform().map(|bytes| format!("{bytes:?}")),
            8 => {
                let Some(file) = random.choice(&mut writers) else { continue };
                FileWrite::write(file, &[step; 3]).perform().map(|()| String::new())
            }
            _ => {
                let (Some(file), mut buffer) = (random.choice(&mut readers), [0; 4]) else { continue };
                FileRead::read(file, &mut buffer).perform().map(|length| format!("{:?}", &buffer[..length]))
            }
        };
        lines.push(format!("{operation} on {path:?}: {:?}", result.map_err(|error| error.kind())));
    }
    lines
}

#[test]
fn memory_agrees_with_the_real_file_system() {
    for seed in crate::seeds(400) {
        let root = tempfile::tempdir().unwrap();
        let real = transcript(root.path(), seed).with_io(Real::new()).run();
        let memory = transcript(root.path(), seed).with_io(Memory::new()).run();
        for (step, (real, memory)) in real.iter().zip(&memory).enumerate() {
            assert_eq!(real, memory, "seed {seed}, step {step}");
        }
    }
}
