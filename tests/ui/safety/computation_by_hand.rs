use graded::__private::{Env, Outcome};
use graded::prelude::*;

struct Wrapper<M>(M);

impl<M: Computation> Computation for Wrapper<M> {
    type Effects = M::Effects;
    type Output = M::Output;
    type Listed = M::Listed;

    fn run_in(self, env: Env<'_, M::Effects>) -> Outcome<M::Output> {
        self.0.run_in(env)
    }
}

fn main() {}
