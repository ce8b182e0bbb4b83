"""The one error that reaches the user."""


class UserError(Exception):
    """Something the user can put right. The message is one line: the cause, then the cure."""


def explain_os_error(error: OSError) -> str:
    where = f"{error.filename}: " if error.filename else ""
    return f"{where}{error.strerror or error}; check the path and its permissions"
