use graded::prelude::*;

label!(Total: u32);

fn main() {
    let mut index = 0;
    let work = do_! { for _ in 0..3 { _ <- tell(Total, index); index += 1; } };
    assert_eq!(work.listen(Total).run().1, 3);
}
