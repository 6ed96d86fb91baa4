use graded::instances::cost::tick;
use graded::prelude::*;
use graded::typenum::{B0, B1, UInt, UTerm};

fn main() {
    let _free = tick(()).sub::<UInt<UInt<UTerm, B1>, B0>, Effects![]>();
}
