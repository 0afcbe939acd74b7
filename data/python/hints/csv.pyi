keywords_from = {
    "csv.reader": ["csv.Dialect"],
    "csv.writer": ["csv.Dialect"],
    "csv.DictReader": ["csv.Dialect"],
    "csv.DictWriter": ["csv.Dialect"],
}
