"""The policy, the decision, doors and the audit log."""
