package table

import "context"

func (t *Table) openParquet() error { return t.Errorf("Parquet cannot be read yet") }

func (t *Table) openWorkbook(context.Context) error { return t.Errorf("xlsx cannot be read yet") }
