//! One generic effect or label at several types.

use graded::Keyed;
use graded::effects::from_fn;
use graded::prelude::*;
use static_assertions::assert_type_eq_all;
use std::any::TypeId;

#[derive(Keyed, Debug, PartialEq)]
struct User(&'static str);

#[derive(Keyed, Debug, PartialEq)]
struct Page<T>(Vec<T>);

mod other {
    #[derive(graded::Keyed, Debug, PartialEq)]
    pub struct User;
}

#[effect]
trait Repo<T: Keyed> {
    fn first() -> T;
}

label!(Slot<T: Keyed>: T);

#[test]
fn each_type_has_its_own_handler() {
    #[effectful(Repo<User>, Repo<Page<User>>, Repo<other::User>, Repo<Page<u8>>)]
    fn all() -> (User, Page<User>, other::User, Page<u8>) {
        (Repo::first().perform(), Repo::first().perform(), Repo::first().perform(), Repo::first().perform())
    }

    let handled = all()
        .handle(Repo::<Page<u8>>, from_fn(|| Page(vec![1])))
        .handle(Repo::<User>, from_fn(|| User("Ada")))
        .handle(Repo::<other::User>, from_fn(|| other::User));
    assert_effects!(handled, [Repo<Page<User>>]);
    let found = handled.handle(Repo::<Page<User>>, from_fn(|| Page(vec![]))).run();
    assert_eq!(found, (User("Ada"), Page(vec![]), other::User, Page(vec![1])));
}

#[test]
fn the_order_of_a_list_does_not_matter_and_types_of_like_shape_stay_apart() {
    type Shapes = Effects![
        Repo<(u8, (u8, u8))>,
        Repo<((u8, u8), u8)>,
        Repo<(u8, u8, u8)>,
        Repo<Option<Vec<u8>>>,
        Repo<Vec<Option<u8>>>
    ];
    type Shuffled =
        Effects![Repo<Vec<Option<u8>>>, Repo<(u8, u8, u8)>, Repo<((u8, u8), u8)>, Repo<Option<Vec<u8>>>, ..Shapes];
    assert_type_eq_all!(Shapes, Shuffled);
    assert_ne!(TypeId::of::<Effects![Repo<u8>, Repo<i8>]>(), TypeId::of::<Effects![Repo<u8>]>());
}

#[test]
fn a_label_holds_one_value_for_each_type() {
    #[effectful(State<Slot<u8>>, State<Slot<String>>)]
    fn spell() {
        let number = get(Slot::<u8>).perform();
        put(Slot::<String>, number.to_string()).perform();
    }

    assert_eq!(spell().with_state(Slot, 7_u8).with_state(Slot, String::new()).run(), (((), 7), "7".into()));
}

#[test]
fn a_function_can_be_generic_over_the_key() {
    #[effectful(Repo<T>)]
    fn twice<T: Keyed>() -> [T; 2] {
        [Repo::first().perform(), Repo::first().perform()]
    }

    let both = eff! { (twice::<u8>().perform(), twice::<char>().perform()) };
    assert_eq!(
        both.handle(Repo::<u8>, from_fn(|| 1)).handle(Repo::<char>, from_fn(|| 'a')).run(),
        ([1, 1], ['a', 'a'])
    );
}

mod own_trait {
    use graded::prelude::*;

    trait Keyed {
        fn key(&self) -> u8;
    }

    impl Keyed for bool {
        fn key(&self) -> u8 {
            u8::from(*self)
        }
    }

    label!(Held<T: Keyed>: T);

    #[test]
    fn a_users_own_trait_of_that_name_is_an_ordinary_bound() {
        assert_eq!(asks(Held::<bool>, Keyed::key).provide(Held, true).run(), 1);
    }
}
