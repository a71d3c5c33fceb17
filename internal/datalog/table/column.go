package table

import (
	"slices"
	"sync"
)

// A head packs the newest row of a key, plus one, under the count of its
// rows. The count stops at crowd.
const (
	rowBits = 28
	rowMask = 1<<rowBits - 1
	crowd   = 12
)

// A column chains the rows that agree in one column, newest first.
type column struct {
	position int
	mu       sync.Mutex // held while the column or one of its indexes catches up
	rows     uint32     // how many are chained
	heads    keyMap
	links    [][]uint32 // by row, in chunks: the row before it, plus one; missing if all are 0
	crowded  []uint32   // the rows of the keys that have a crowd of them
}

// before follows a link. Both numbers are rows plus one.
func (c *column) before(link uint32) uint32 {
	row := link - 1
	if chunk := int(row >> chunkBits); chunk < len(c.links) {
		if links := c.links[chunk]; int(row%chunkRows) < len(links) {
			return links[row%chunkRows]
		}
	}
	return 0
}

// link puts the next row at the front of the chain of head.
func (c *column) link(head *uint32) {
	c.rows++
	if *head == 0 {
		*head = 1<<rowBits | c.rows
		return
	}
	c.linkToEarlier(head)
}

func (c *column) linkToEarlier(head *uint32) {
	row, count := c.rows-1, *head>>rowBits
	chunk, offset := int(row>>chunkBits), int(row%chunkRows)
	if chunk >= len(c.links) || offset >= len(c.links[chunk]) {
		c.growLinks(chunk, offset)
	}
	c.links[chunk][offset] = *head & rowMask
	*head = min(count+1, crowd)<<rowBits | c.rows
	switch count {
	case crowd:
		c.crowded = append(c.crowded, row)
	case crowd - 1:
		for link := c.rows; link != 0; link = c.before(link) {
			c.crowded = append(c.crowded, link-1)
		}
		slices.Reverse(c.crowded[len(c.crowded)-crowd:])
	}
}

func (c *column) growLinks(chunk, offset int) {
	for chunk >= len(c.links) {
		c.links = append(c.links, nil)
	}
	size := chunkRows
	if chunk == 0 {
		size = min(size, 4*offset+16)
	}
	grown := make([]uint32, size)
	copy(grown, c.links[chunk])
	c.links[chunk] = grown
}

func (c *column) catchUp(t *Table) {
	for c.rows < t.count {
		c.link(c.heads.slot(t.At(c.rows, c.position)))
	}
}
