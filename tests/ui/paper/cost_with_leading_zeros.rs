use graded::instances::cost::tick;
use graded::prelude::*;
use graded::typenum::{B0, UInt, UTerm};

fn main() {
    let _free = tick(()).sub::<UInt<UInt<UTerm, B0>, B0>, Effects![]>();
}
