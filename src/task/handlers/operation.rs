//! The type that says whether the futures of a handler's methods are `Send`. `#[effect]` writes its code, which never runs.

use core::marker::PhantomData;

/// The type of `value`, which is dropped.
pub fn type_of<T>(_value: T) -> PhantomData<T> {
    PhantomData
}

/// Something to await, so that the variables in scope become a part of the future.
pub async fn hold() {}
