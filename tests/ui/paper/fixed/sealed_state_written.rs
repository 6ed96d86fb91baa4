use graded::Protect;
use graded::prelude::*;

struct Key;
label!(File: Option<u8>);

fn main() {
    let open = put(File, Some(1)).seal::<State<File>, _>(Key);
    let session = do_! { open; pure(()) };
    session.unseal::<State<File>, _>(Key).with_state(File, None).run();
}
