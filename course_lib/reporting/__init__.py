"""The risk report of lesson 20: `preparation`, then `analysis`, `figures` and the `page`."""
