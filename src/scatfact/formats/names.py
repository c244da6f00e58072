"""The names by which a user says what format the files are in."""

# With what messages call them.
SEQUENCE_FORMATS = {
    name.lower(): name
    for name in ("FASTA", "FASTQ", "GenBank", "EMBL", "Swiss-Prot", "PIR", "Clustal", "Stockholm", "GFF")
} | {"gff3": "GFF"}
TABLE_FORMATS = {"csv": ",", "tsv": "\t"}  # with their delimiters
PROGRAM_LOGS = ("logfmt", "zeek", "w3c", "journal")
LOG_FORMATS = ("jsonl", *PROGRAM_LOGS)
INPUT_FORMATS = ("text", "json", "att", *SEQUENCE_FORMATS, *TABLE_FORMATS, *LOG_FORMATS)
