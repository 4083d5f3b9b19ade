package unicast

// Summary holds the figures of a replay, under their keys in summary.json.
type Summary struct {
	Requests      Requests `json:"requests"`
	Peak          Peak     `json:"peak"`
	BaselinePeak  int      `json:"baseline_peak"` // of jit with unlimited servers
	BoundPeak     int      `json:"bound_peak"`    // no schedule without stalls or waits has a lower peak
	Reduction     float64  `json:"reduction"`     // 1 - peak/baseline
	AboveBound    float64  `json:"above_bound"`   // peak/bound - 1
	StreamSeconds float64  `json:"stream_seconds"`
	Chunks        Chunks   `json:"chunks"`
	Prefetch      Prefetch `json:"prefetch"`
	Stalls        Stalls   `json:"stalls"`
	ICCWait       Waits    `json:"icc_wait"`
	Pool          *Usage   `json:"pool,omitempty"` // if the pool has servers
}

// Requests counts the rows of the workload.
type Requests struct {
	ICC      int64 `json:"icc"`
	VoD      int64 `json:"vod"`
	Skipped  int64 `json:"skipped"`            // bad rows of a trace
	Filtered int64 `json:"filtered,omitempty"` // rows that a condition left out
}

// Peak holds the most streams at any instant. The three may fall at different times.
type Peak struct {
	Total int   `json:"total"`
	ICC   int   `json:"icc"`
	VoD   int   `json:"vod"`
	AtS   int64 `json:"at_s"` // the second in which Total is first reached
}

// Chunks counts the chunks whose transfer began.
type Chunks struct {
	Total int64 `json:"total"`
	Moved int64 `json:"moved"` // started before they were due
}

// Prefetch describes the video that was sent ahead, in seconds of play.
type Prefetch struct {
	WastedS    float64 `json:"wasted_s"`     // delivered and never played
	MaxBufferS float64 `json:"max_buffer_s"` // the most that one box held unplayed
}

// Stalls describes the times that a viewer waited for a due chunk, the first of a title included.
type Stalls struct {
	Count  int64   `json:"count"`
	TotalS float64 `json:"total_s"`
}

// Waits describes how long channel changes waited for a stream. The mean and percentile are over all of them.
type Waits struct {
	Count int64   `json:"count"` // of those that waited at all
	MeanS float64 `json:"mean_s"`
	P99S  float64 `json:"p99_s"`
	MaxS  float64 `json:"max_s"`
}

// Usage describes the servers, from time 0 until the last stream ends.
type Usage struct {
	Mode        Mode    `json:"mode"`
	PeakServers int     `json:"peak_servers"`
	ServerHours float64 `json:"server_hours"`
	Cost        float64 `json:"cost"`
	// DedicatedServers is what two fixed fleets need for the peaks of ICC and of VoD sent just in time.
	DedicatedServers int     `json:"dedicated_servers"`
	Saving           float64 `json:"saving"` // of server hours, against those fleets
}

// Row is one step of the load series.
type Row struct {
	T                           int64 // its start, in seconds
	Total, ICC, VoD             int   // the most streams at any instant
	Baseline                    int   // the same for jit with unlimited servers
	TotalMean, ICCMean, VoDMean float64
	Mbps                        float64
	Waiting                     int // the most channel changes and stalled viewers in the queue
	Servers                     int // the most that run
}
