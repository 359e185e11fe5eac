package deflate

// maxWorkers bounds what a careless Options.Workers can cost.
const maxWorkers = 1024

// A pipeline compresses chunks on other goroutines and hands them back in
// order. Each goroutine lives for one chunk and never touches the destination,
// so a Writer that fails or is dropped leaves none behind.
type pipeline struct {
	encoders chan *encoder // the idle ones; taking one is the permit to work
	queue    []*chunk      // submitted, oldest first
	spare    []*chunk
}

// A job is a chunk's passage through a pipeline.
type job struct {
	run  func() // made once, so that starting a goroutine allocates nothing
	done chan struct{}
}

func newPipeline(workers int) *pipeline {
	p := &pipeline{encoders: make(chan *encoder, min(workers, maxWorkers))}
	for range cap(p.encoders) {
		p.encoders <- nil // made when first taken
	}
	return p
}

// equip gives c an encoder, unless a Flush already has.
func (p *pipeline) equip(c *chunk, r *recipe) {
	if c.encoder == nil {
		if c.encoder = <-p.encoders; c.encoder == nil {
			c.encoder = new(encoder)
		}
		c.encoder.reset(r)
	}
}

// release takes back c's encoder, if it has one.
func (p *pipeline) release(c *chunk) {
	if c.encoder != nil {
		p.encoders <- c.encoder
		c.encoder = nil
	}
}

// submit starts compressing the rest of c.
func (p *pipeline) submit(c *chunk, r *recipe) {
	if c.job.run == nil {
		c.job.done = make(chan struct{}, 1)
		c.job.run = func() {
			p.equip(c, r)
			c.compress(endOfChunk)
			p.release(c)
			c.job.done <- struct{}{}
		}
	}
	p.queue = append(p.queue, c)
	go c.job.run()
}

// due reports whether the oldest chunk is finished or has to be waited for. Two
// chunks per worker keep them all busy when one chunk is slow.
func (p *pipeline) due() bool {
	return len(p.queue) >= 2*cap(p.encoders) || len(p.queue) > 0 && len(p.queue[0].job.done) > 0
}

// collect waits for the oldest chunk and returns its output, which is valid
// until the next call of emptyChunk.
func (p *pipeline) collect() []byte {
	c := p.queue[0]
	<-c.job.done
	p.queue = append(p.queue[:0], p.queue[1:]...)
	p.spare = append(p.spare, c)
	return c.out
}

// emptyChunk returns a chunk to fill.
func (p *pipeline) emptyChunk() *chunk {
	if len(p.spare) == 0 {
		return new(chunk)
	}
	c := p.spare[len(p.spare)-1]
	p.spare = p.spare[:len(p.spare)-1]
	return c
}
