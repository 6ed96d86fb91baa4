//! The set operators, on every pair of small sets, against bit masks.

use crate::support::{Count, Limit, Log, Say, holds};
use graded::prelude::*;
use graded::set::{Difference, HCons, HNil, Intersection, Remove};
use graded::{In, Includes, Subset};
use static_assertions::{assert_impl_all, assert_not_impl_any, assert_type_eq_all, assert_type_ne_all};
use std::any::TypeId;

/// Calls `$then!` with each set of the universe and its mask. `State` is the two lowest bits.
macro_rules! each_set {
    ($then:ident $($context:tt)*) => {
        each_set!(@ask $then [$($context)*] 0 []);
        each_set!(@ask $then [$($context)*] 1 [Get<Count>,]);
        each_set!(@ask $then [$($context)*] 2 [Put<Count>,]);
        each_set!(@ask $then [$($context)*] 3 [State<Count>,]);
    };
    (@ask $then:ident [$($context:tt)*] $mask:literal [$($state:tt)*]) => {
        $then!($($context)* (Effects![$($state)*], $mask));
        $then!($($context)* (Effects![$($state)* Say], $mask | 4));
        $then!($($context)* (Effects![Get<Limit>, $($state)*], $mask | 8));
        $then!($($context)* (Effects![Say, $($state)* Get<Limit>], $mask | 12));
    };
}

/// The type of each mask's set.
fn canonical() -> [TypeId; 16] {
    let mut types = [TypeId::of::<()>(); 16];
    macro_rules! record {
        (($set:ty, $mask:expr)) => {
            types[$mask] = TypeId::of::<$set>();
        };
    }
    each_set!(record);
    types
}

#[test]
fn operators_agree_with_the_model() {
    let types = canonical();
    assert_eq!(std::collections::BTreeSet::from(types).len(), 16);
    let mut pairs = 0;
    let mut check =
        |left: usize, right: usize, [union, meet, minus]: [TypeId; 3], [subset, includes, lacks]: [bool; 3]| {
            pairs += 1;
            assert_eq!(union, types[left | right], "{left} | {right}");
            assert_eq!(meet, types[left & right], "{left} & {right}");
            assert_eq!(minus, types[left & !right], "{left} - {right}");
            assert_eq!(
                [subset, includes, lacks],
                [left & !right == 0, right & !left == 0, left & right == 0],
                "{left}, {right}"
            );
        };
    macro_rules! pair {
        (($a:ty, $left:expr) ($b:ty, $right:expr)) => {
            check(
                $left,
                $right,
                [TypeId::of::<Union<$a, $b>>(), TypeId::of::<Intersection<$a, $b>>(), TypeId::of::<Difference<$a, $b>>()],
                [holds!($a: Subset<$b>), holds!($a: Includes<$b>), holds!($a: Lacks<$b>)],
            )
        };
    }
    macro_rules! row {
        ($left:tt) => {
            each_set!(pair $left)
        };
    }
    each_set!(row);
    assert_eq!(pairs, 256);
}

type Counting = Effects![Get<Count>, Ask<Limit>];

assert_type_eq_all!(Effects![], HNil);
assert_type_eq_all!(Effects![Say, Say], HCons<Say, HNil>);
assert_type_eq_all!(Effects![Ask<Limit>, Get<Count>, Ask<Limit>,], Counting);
assert_type_eq_all!(Effects![Put<Count>, ..Counting], Effects![Ask<Limit>, State<Count>]);
assert_type_eq_all!(Remove<Effects![State<Count>, Say], Put<Count>>, Effects![Get<Count>, Say]);
assert_type_eq_all!(Remove<Counting, Tell<Log>>, Counting);
assert_type_ne_all!(Effects![Ask<Count>], Effects![Get<Count>], Effects![Tell<Count>]);
assert_impl_all!(Get<Count>: In<Effects![State<Count>]>, In<Counting>);
assert_not_impl_any!(Put<Count>: In<Counting>, In<Effects![]>, In<Effects![Put<Limit>]>);

macro_rules! module_with_a_log {
    ($module:ident) => {
        mod $module {
            graded::label!(pub Log: String);
        }
    };
}

module_with_a_log!(first);
module_with_a_log!(second);

#[test]
fn labels_with_one_name_stay_apart() {
    let all = tell(first::Log, "1".into()).then(tell(second::Log, "2".into())).then(tell(Log, "3".into()));
    let (((_, first), second), third) = all.listen(first::Log).listen(second::Log).listen(Log).run();
    assert_eq!([first, second, third], ["1", "2", "3"]);
}

#[test]
fn an_effect_mixes_with_its_namesake_from_another_crate() {
    #[effect]
    trait Random {
        fn roll() -> u64;
    }

    struct Loaded;

    #[handler]
    impl RandomHandler for Loaded {
        fn roll(&mut self) -> u64 {
            6
        }
    }

    let both = graded::os::Random::next_u64().then(Random::roll());
    assert_effects!(both, [Random, graded::os::Random]);
    assert_eq!(both.handle(graded::os::Random, graded::os::Memory::new()).handle(Random, Loaded).run(), 6);
}
