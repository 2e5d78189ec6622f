//! What reading costs as names with several meanings nest.

use crate::conditions::measure;
use crate::ledger::{Ledger, Target};

/// `succ` is in three open namespaces, and each meaning is tried at each level.
pub fn overloads(ledger: &mut Ledger) {
    let name = |depth| format!("reading/overloaded names, {depth} deep");
    for depth in [20, 200] {
        let nested = format!("{}n{}", "succ (".repeat(depth), ")".repeat(depth));
        let statement =
            format!(": True := sorry\nopen Nat Int Fin\nexample (n : ℕ) : 0 < {nested}");
        measure(ledger, &name(depth), &[statement]);
    }
    ledger.compare(&name(200), &name(20), Target::AtMost(15.0));
}
