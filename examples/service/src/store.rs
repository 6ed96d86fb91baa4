//! Stock and orders, behind transactions. `Pool` stands for a pool of database connections.

use graded::prelude::*;
use std::collections::HashMap;
use tokio::sync::Mutex;

#[derive(Clone)]
pub struct Order {
    pub item: String,
    pub quantity: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Transaction(pub u64);

#[effect(shared)]
pub trait Store {
    async fn begin(&self) -> Transaction;
    /// Sets the goods aside, if there are enough.
    async fn take(&self, transaction: Transaction, order: Order) -> bool;
    async fn commit(&self, transaction: Transaction);
    /// Puts back what has not been committed, and says whether there was any.
    async fn roll_back(&self, transaction: Transaction) -> bool;
    /// The committed orders.
    async fn placed(&self) -> Vec<Order>;
}

pub struct Pool(Mutex<Tables>);

#[derive(Default)]
struct Tables {
    stock: HashMap<String, u32>,
    open: HashMap<Transaction, Vec<Order>>,
    placed: Vec<Order>,
    begun: u64,
}

impl Pool {
    pub fn stocked(item: &str, quantity: u32) -> Self {
        Self(Mutex::new(Tables { stock: [(item.into(), quantity)].into(), ..Tables::default() }))
    }

    #[cfg(test)]
    pub async fn stock(&self, item: &str) -> u32 {
        self.0.lock().await.stock[item]
    }
}

#[handler]
impl StoreHandler for Pool {
    async fn begin(&self) -> Transaction {
        let mut tables = self.0.lock().await;
        tables.begun += 1;
        Transaction(tables.begun)
    }

    async fn take(&self, transaction: Transaction, order: Order) -> bool {
        let mut tables = self.0.lock().await;
        let Some(stock) = tables.stock.get_mut(&order.item).filter(|stock| **stock >= order.quantity) else {
            return false;
        };
        *stock -= order.quantity;
        tables.open.entry(transaction).or_default().push(order);
        true
    }

    async fn commit(&self, transaction: Transaction) {
        let mut tables = self.0.lock().await;
        let orders = tables.open.remove(&transaction).unwrap_or_default();
        tables.placed.extend(orders);
    }

    async fn roll_back(&self, transaction: Transaction) -> bool {
        let mut tables = self.0.lock().await;
        let Some(orders) = tables.open.remove(&transaction) else { return false };
        for Order { item, quantity } in orders {
            *tables.stock.entry(item).or_default() += quantity;
        }
        true
    }

    async fn placed(&self) -> Vec<Order> {
        self.0.lock().await.placed.clone()
    }
}
