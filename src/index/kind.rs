//! The first symbol of an effect's key. Keys of one kind have one length, so any two can be compared.

crate::set::key::digits! {
    /// A label that was listed as if it were an effect.
    BareKey = U0
    /// `Ask<L>`.
    AskKey = U1
    /// Effects from `#[effect]` and `category!`.
    DeclaredKey = U2
    /// `Finish<T>`.
    FinishKey = U3
    /// `Load<L>` and `Store<L>`.
    CellKey = U4
    /// `Protected<X>`.
    ProtectedKey = U5
    /// `Raise<L>`.
    RaiseKey = U6
    /// `Get<L>`, `Put<L>` and `State<L>`.
    StateKey = U7
    /// `Tell<L>`.
    TellKey = U8
    /// The category of effects that have none.
    UncategorisedKey = U9
    /// Effect variables. They sort last, so a search that reaches one has passed every known effect.
    VariableKey = U10
}
