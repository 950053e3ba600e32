"""Serving the app: addresses, links and what the server keeps."""

from collections.abc import Mapping
from typing import Any

from expgof.present.phrasebook import Phrasebook

PHRASES = Phrasebook()
define = PHRASES.define


def _out_of_range(values: Mapping[str, Any]) -> str:
    allowed = "at least {low:,.10g}" if values["high"] is None else "from {low:,.10g} to {high:,.10g}"
    kept = "" if values["kept"] is None else ", so it stays at {kept:,.10g}"
    return f"{{given:,.10g}} is out of range: this must be {allowed}{kept}."


define(
    no_app_file="There is no file {file:q}.",
    cannot_listen=lambda v: (
        "The app cannot listen at {address:q}"
        + (", port {port}" if v["port"] else "")
        + (": {reason}. " if v["reason"] else ". ")
        + "Give {@address} an address of this machine, or 0.0.0.0 for all of them, and {@port} one that is free."
    ),
    no_login=lambda v: (
        "The app is open to the network at {address}, and has no login: anyone who can reach it can use it"
        + (", and will see {file:q}" if v["file"] else "")
        + '. To add one, put it behind a proxy, as "Serving a class" in the manual shows.'
    ),
    bad_variable="The environment variable {name} must be a number, 0 or more, not {given:q}.",
    server_full=(
        "There is no room for {name:q}: this server keeps {megabytes:,.4g} MB of uploads for all its visitors. "
        "Upload fewer columns or rows, or try again when others have left."
    ),
    link_without_data=(
        "This link was made with somebody's own data, which links never carry and the server keeps only for a while. "
        "An example is shown."
    ),
    link_ignored="The link's {names:and} could not be read, so the default is used.",
    link_version="This link was made with expgof {made_by:q}, and this is {version}. Its settings have been kept.",
    out_of_range=_out_of_range,
    run_failed="The run failed ({kind}). The server's log has the details.",
)
