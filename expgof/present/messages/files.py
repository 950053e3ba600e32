"""Opening a file, and finding the table in it."""

from expgof.present.phrasebook import Phrasebook

PHRASES = Phrasebook()
define = PHRASES.define
CHOICES = PHRASES.choices

CHOICES.update(
    {
        ("decimal", "."): "Point (1.5)",
        ("decimal", ","): "Comma (1,5)",
        ("dayfirst", "True"): "Day first",
        ("dayfirst", "False"): "Month first",
        ("header", "True"): "Yes",
        ("header", "False"): "No",
        **{("delimiter", name): name.capitalize() for name in ("comma", "semicolon", "tab", "bar", "space", "none")},
    }
)

_FORMATS = "Save the data as CSV or as an Excel workbook."
_FEWER = "Save only the columns that you need."

define(
    not_a_source="Expected a path, bytes or an open file, not {kind}.",
    file_is_folder="{path} is a folder (a directory), not a file. Name a file inside it.",
    file_not_found="The file {path} was not found. Check its name and folder.",
    file_unreadable=lambda v: f"The file {'{path} ' if v['path'] else ''}cannot be read: {{reason}}.",
    opened_as_text='The file was opened as text in the wrong encoding. Open it with mode "rb".',
    file_empty="The file is empty.",
    file_binary=f"The file is binary, not a table that can be read. {_FORMATS}",
    not_a_table=f"The file is {{kind}}, not a table. {_FORMATS}",
    file_damaged="The {kind} is damaged or cut short, or is another kind of file. Save it again, or as CSV.",
    file_encrypted="The {kind} is encrypted: it is protected by a password. Save a copy without one.",
    archive_not_one_file=lambda v: (
        "The archive holds several files: {names:qand}. Unpack it, and give the one that holds the data."
        if v["names"]
        else "The archive is empty."
    ),
    archive_in_archive="The archive holds another archive. Unpack it, and give the file that holds the data.",
    json_not_a_table="The JSON is not a table. Give a list of records, one record a line, or an object of columns.",
    unknown_zone=lambda v: (
        ("Some times" if v["column"] is None else "The times in column {column:q}")
        + " are marked with the time zone {zone:q}, which is not a known one. "
        'Save them with a zone such as "Europe/Paris" or "UTC".'
    ),
    matlab_too_new="MATLAB's format 7.3 cannot be read. Save the file again with the option -v7, or as CSV.",
    workspace_without_table="The {kind} file holds no data frame, matrix or vector. Save the data as one, or as CSV.",
    unknown_encoding="Unknown encoding {name:q}. Try utf-8, utf-16 or cp1252.",
    wrong_encoding="The file is not valid {name} text: it is binary, cut short or in another encoding. Name that with "
    "{@encoding}.",
    encoding_guessed="Read the text as {name}, which is a guess. If names look wrong, set {@encoding}.",
)

define(
    file_too_large=f"The file is larger than the limit of 200 MB. {_FEWER}",
    unpacks_too_large=f"The file unpacks to more than the limit of 1 GB. {_FEWER}",
    too_many_columns=f"The table has more than the limit of {{limit:,}} columns. {_FEWER}",
    table_too_long="The data go past the limit of 10 million values in a sample. Use a part of them.",
    table_too_sparse="The table spans {height:,} rows and {width:,} columns, mostly empty, which is past the limit of "
    "10 million cells for a sparse table. Delete the stray cells far from the data.",
)

define(
    no_sheets="The file is not a workbook, so it has no sheets. Leave out {@sheet}.",
    no_such_sheet="There is no sheet {name:q}. Choose from {names:qand} with {@sheet}.",
    sheet_chosen="Read sheet {name:q}. For {names:qor}, set {@sheet}.",
    nothing_to_skip="This format has no rows above its table. Leave out {@skip_rows}.",
    all_rows_skipped="The file has only {count:#row}, so none would be left. Lower {@skip_rows}.",
    table_empty="The table is empty: it has no rows of plain values.",
    header_only="The table has a header but no rows of data.",
    unknown_delimiter="Unknown delimiter {name:q}. Give one character, or comma, semicolon, tab, bar, space or none.",
    unclosed_quote="Row {row} has a quotation mark that is never closed, or a cell that is far too long. Correct that "
    "row.",
    uneven_rows="The table has {width:#column}, but another number of fields on {rows:rows}, so values may be in the "
    "wrong column. Put quotes around cells that hold the delimiter (such as 1,048 or 12,5), write NA in empty ones, or "
    "set {@delimiter}. If the table starts further down, set {@skip_rows}.",
    one_or_several="A line such as {line:q} could be one number or several. {answers:each}",
    two_kinds_of_comma="Some commas have a space after them and some do not. {answers:each}",
    one_number_a_line="Read each line as one number. If it holds two, set {@delimiter=comma}.",
    block_of_numbers="Read the block of numbers row by row as one sample. If its columns are different things, set "
    "{@header=False} and choose one.",
    text_above_block="Skipped the text above the numbers, which start on row {row}.",
    text_above_table="Skipped the text above the table ({rows:rows}).",
    text_under_table="Skipped the text under the table (row {row}).",
    repeated_headers="Skipped the header and titles that each page repeats ({rows:rows}).",
    comments_skipped="Skipped {count:#comment} ({rows:rows}).",
    empty_rows="Left out {count:#missing value} (empty {rows:rows}).",
    summary_row="Left out row {row}, which is labelled {label:q}.",
)
