use graded::prelude::*;

struct Job<Fx>(BoxEff<'static, Fx, u8>);

impl<Fx: graded::EffectSet> Job<Fx> {
    #[effectful(..Fx)]
    fn start(self) -> u8 {
        self.0.perform()
    }
}

fn main() {}
