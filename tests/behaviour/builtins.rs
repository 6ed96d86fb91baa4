//! State, reader, writer and raise.

use crate::support::{Count, Failure, Limit, Log, Unique};
use graded::effects::Monoid;
use graded::prelude::*;
use std::collections::{BTreeMap, HashSet};

label!(Token: Unique);
label!(Stack<T>: Vec<T>);
label!(Text<'a>: &'a str);
label!(pub(crate) Rows<'a, T: Ord + 'a, const N: usize>: Vec<&'a [T; N]>);

#[test]
fn state_works_in_place_on_values_that_are_not_clone() {
    let program = || {
        eff! {
            let before = inspect(Token, std::ptr::from_ref).perform();
            put(Token, Unique(2)).perform();
            let during = modify(Token, |token| { token.0 += 1; std::ptr::from_ref(token) }).perform();
            (before == during).then_some(during)
        }
    };
    let (address, token) = program().with_state(Token, Unique(0)).run();
    assert_eq!((address.is_some(), token), (true, Unique(3)));

    let mut token = Unique(0);
    assert_eq!(program().with_state_mut(Token, &mut token).run(), Some(&raw const token));
    assert_eq!(token, Unique(3));
}

#[test]
fn the_order_of_handlers_decides_what_an_error_keeps() {
    let program = || put(Count, 1).then(tell(Log, "kept".into())).then(raise(Failure, "no".into())).map(drop);
    assert_eq!(program().catch(Failure).with_state(Count, 0).listen(Log).run(), ((Err("no".into()), 1), "kept".into()));
    assert_eq!(program().with_state(Count, 0).listen(Log).catch(Failure).run(), Err("no".into()));

    let mut count = 0;
    assert!(program().with_state_mut(Count, &mut count).listen(Log).catch(Failure).run().is_err());
    assert_eq!(count, 1);
}

#[test]
fn an_operation_goes_to_the_nearest_handler() {
    let program = eff! {
        let ((), inner) = modify(Count, |n| *n += 1).with_state(Count, 10).perform();
        modify(Count, |n| *n += inner).perform();
        raise(Failure, "inner".into()).catch(Failure).perform().map(drop)
    };
    assert_effects!(program, [State<Count>]);
    assert_eq!(program.catch(Failure).with_state(Count, 100).run(), (Ok(Err("inner".into())), 111));
}

#[test]
fn an_abort_passes_the_handlers_of_other_labels() {
    label!(Other: String);
    let program = raise(Failure, "far".into()).map(drop).catch(Other).catch(Failure);
    assert_eq!(program.run(), Err("far".into()));
}

#[test]
fn handling_an_absent_effect_is_allowed() {
    let handled = pure(1).catch(Failure).with_state(Count, 2).provide(Limit, 3).listen(Log);
    assert_eq!(handled.run(), ((Ok(1), 2), String::new()));
}

#[test]
fn local_changes_a_parameter_for_its_scope() {
    let program = eff! {
        let inner = asks(Token, |token| token.0).local(Token, |outer| Unique(outer.0 * 2)).perform();
        (inner, asks(Token, |token| token.0).perform())
    };
    assert_eq!(program.provide(Token, Unique(4)).run(), (8, 4));
    assert_effects!(pure(()).local(Limit, |limit| *limit), [Ask<Limit>]);
}

#[test]
fn writers_accumulate() {
    struct Longest(Unique);

    impl Monoid for Longest {
        fn empty() -> Self {
            Self(Unique(0))
        }

        fn combine(&mut self, later: Self) {
            self.0.0 = self.0.0.max(later.0.0);
        }
    }

    fn total<T: Monoid>(values: [T; 2]) -> T {
        label!(Total<T>: T);
        eff! { for value in values { tell(Total, value).perform() } }.listen(Total).run().1
    }

    assert_eq!(total([1.5, 2.0]), 3.5);
    assert_eq!(total([vec![Unique(1)], vec![Unique(2)]]), [Unique(1), Unique(2)]);
    assert_eq!(total([(1, "a".to_string()), (2, "b".to_string())]), (3, "ab".to_string()));
    assert_eq!(total([HashSet::from([1]), HashSet::from([1, 2])]), HashSet::from([1, 2]));
    assert_eq!(total([BTreeMap::from([(1, 'a')]), BTreeMap::from([(1, 'b')])]), BTreeMap::from([(1, 'b')]));
    assert_eq!(total([Longest(Unique(5)), Longest(Unique(3))]).0, Unique(5));
}

#[test]
fn labels_may_be_generic_and_borrow() {
    #[effectful(State<Stack<&'a str>>, Ask<Text<'a>>, Tell<Rows<'a, u8, 1>>)]
    fn split<'a>(row: &'a [u8; 1]) {
        for word in ask(Text).perform().split(' ') {
            modify(Stack, |stack| stack.push(word)).perform();
        }
        tell(Rows, vec![row]).perform();
    }

    let (text, row) = (String::from("a b"), [7]);
    let program = split(&row).then(inspect(Stack, Vec::<&str>::len));
    let ((length, rows), words) = program.provide(Text, &text).listen(Rows).with_state(Stack, Vec::new()).run();
    assert_eq!((length, rows, words), (2, vec![&[7]], vec!["a", "b"]));
}

#[test]
fn one_label_serves_two_types_under_two_handlers() {
    let program = eff! {
        let ((), letters) = put(Stack, vec!['a']).with_state(Stack, Vec::new()).perform();
        put(Stack, vec![letters.len()]).perform();
    };
    assert_eq!(program.with_state(Stack::<usize>, Vec::new()).run().1, [1]);
}

#[test]
fn a_function_may_be_generic_over_its_label() {
    #[effectful(State<L>, Tell<Log>)]
    fn swap<L: graded::Label<Value = u64>>(label: L, value: u64) {
        let old = get(label).perform();
        tell(Log, old.to_string()).perform();
        put(label, value).perform();
    }
    let both = swap(Count, 1).then(swap(Limit, 2));
    assert_eq!(both.listen(Log).with_state(Count, 8).with_state(Limit, 9).run(), ((((), "89".into()), 1), 2));
}
