"""Results to alerts, as bridge alert management has them. See `docs/reference/alerts.md`."""
