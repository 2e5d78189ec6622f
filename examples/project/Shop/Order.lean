import Shop.Price

theorem le_total_price (p q : Price) : p ≤ p + q := by exact_mod_cast p.cents_le_add q
