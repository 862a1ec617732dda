"""The tables. Table classes skip validation, so only functions of `db` write to them."""
