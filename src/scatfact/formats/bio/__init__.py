"""The files of biology: FASTA, FASTQ, annotated records and multiple alignments."""
