import Shop.Price
import Shop.Order
