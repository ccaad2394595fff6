"""Transcriptions printed as PDFs in house styles, by engines that share no code with the reader."""
