"""What a unit is built on: its board file, its chip's rules, and the outline of its LEDs."""

from pivotline_host.boards.board_file import Board, board_names, load_board

__all__ = ("Board", "board_names", "load_board")
