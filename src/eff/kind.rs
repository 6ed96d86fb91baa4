//! The first symbol of an effect's key. Keys of one kind have one length, so any two can be compared.

crate::set::key::ascending! {
    /// A label that was listed as if it were an effect.
    BareKey
    /// `Ask<L>`.
    AskKey
    /// Effects from `#[effect]` and `category!`.
    DeclaredKey
    /// `Finish<T>`.
    FinishKey
    /// `Load<L>` and `Store<L>`.
    CellKey
    /// `Protected<X>`.
    ProtectedKey
    /// `Raise<L>`.
    RaiseKey
    /// `Get<L>`, `Put<L>` and `State<L>`.
    StateKey
    /// `Tell<L>`.
    TellKey
    /// The category of effects that have none.
    UncategorisedKey
    /// Effect variables. They sort last, so a search that reaches one has passed every known effect.
    VariableKey
}
