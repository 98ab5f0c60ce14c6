"""Apart from the declarations, which a board unloads once it has read its settings."""


class SettingsError(ValueError):
    """A setting is wrong. The message starts with its name."""
