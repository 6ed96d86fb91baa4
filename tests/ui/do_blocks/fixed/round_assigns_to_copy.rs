use graded::prelude::*;

label!(Total: u32);

fn main() {
    let work = do_! { for index in 0..3 { _ <- tell(Total, index); } };
    assert_eq!(work.listen(Total).run().1, 3);
}
