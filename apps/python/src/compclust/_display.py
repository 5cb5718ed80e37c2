"""How results show at a prompt and in a notebook."""

from html import escape
from typing import Any

import pandas as pd


class Text(str):
    """Shows as it prints."""

    def __repr__(self) -> str:
        return str(self)


class Summary(dict[str, Any]):
    """The figures of a run, which show as the program's account of them."""

    def __init__(self, figures: dict[str, Any], text: str) -> None:
        super().__init__(figures)
        self._text = text.rstrip()

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return f"<pre>{escape(self._text)}</pre>"


def warnings_html(warnings: list[str]) -> str:
    style = "border-left: 4px solid #d55e00; padding-left: 0.6em"
    return "".join(f'<p style="{style}"><b>Warning:</b> {escape(each)}</p>' for each in warnings)


def table_html(table: pd.DataFrame, **options: Any) -> str:
    return str(table.to_html(float_format="{:.4g}".format, na_rep="", max_rows=30, border=0, **options))


def run_html(summary: Summary, parameters: pd.DataFrame) -> str:
    heading = (
        f"{summary['points']:,} points of {len(summary['types'])} types; {summary['chains']} × {summary['draws']:,} "
        f"draws; {'converged' if summary['converged'] else 'not converged'}"
    )
    answers = "".join(
        f"<p><b>{escape(each['question'])}</b> {escape(each['answer'])}</p>" for each in summary["answers"]
    )
    return (
        f"<div><p><b>compclust:</b> {heading}</p>{warnings_html(summary['warnings'])}{answers}"
        f"<details><summary>Parameters</summary>{table_html(parameters)}</details></div>"
    )
