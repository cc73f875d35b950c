"""A seeded suite of problems of many kinds, drawn from what people do."""
