package eval

import (
	"math"
	"time"

	"asgc/compile/ir"
)

const (
	minutesInDay  = 24 * 60
	earthRadiusKm = 6371.0088 // the mean radius of the WGS 84 ellipsoid
)

// operand evaluates e for arithmetic, where a blank is a fault.
func (x *Machine) operand(e *ir.Expr) func() ir.Value {
	f := x.Scalar(e)
	if !e.Optional {
		return f
	}
	return func() ir.Value {
		v := f()
		if v.Blank() {
			panic(&FaultError{BlankOperand, e})
		}
		return v
	}
}

var binaryOps = map[ir.Op]func(a, b ir.Value) (ir.Value, bool){
	ir.OpAdd: add, ir.OpSub: subtract, ir.OpMul: multiply, ir.OpDiv: divide, ir.OpMod: modulo, ir.OpPow: power,
}

func (x *Machine) binary(e *ir.Expr) func() ir.Value {
	left, right, op := x.operand(e.Args[0]), x.operand(e.Args[1]), binaryOps[e.Op]
	divides := e.Op == ir.OpDiv || e.Op == ir.OpMod
	return func() ir.Value {
		a, b := left(), right()
		switch {
		case divides && b.N == 0:
			panic(&FaultError{DivisionByZero, e.Args[1]})
		case e.Op == ir.OpPow && a.N == 0 && b.N < 0:
			panic(&FaultError{DivisionByZero, e.Args[0]})
		case e.Op == ir.OpPow && a.N < 0 && b.N%b.D != 0:
			panic(&FaultError{NoRealValue, e.Args[0]})
		}
		v, fits := op(a, b)
		return checked(e, v, fits)
	}
}

func checked(e *ir.Expr, v ir.Value, fits bool) ir.Value {
	if !fits {
		panic(&FaultError{Overflow, e})
	}
	return v
}

var unaryOps = map[ir.Op]func(ir.Value) ir.Value{
	ir.OpNeg: negate, ir.OpAbs: absolute, ir.OpCeil: ceil, ir.OpFloor: floor, ir.OpRound: round,
}

func (x *Machine) unary(e *ir.Expr) func() ir.Value {
	arg, op := x.operand(e.Args[0]), unaryOps[e.Op]
	return func() ir.Value { return op(arg()) }
}

// conversion evaluates the functions that map a blank to a blank.
func (x *Machine) conversion(e *ir.Expr) func() ir.Value {
	arg := x.Scalar(e.Args[0])
	return func() ir.Value {
		v, fits := arg(), true
		if v.Blank() {
			return v
		}
		whole := floor(v).N
		switch e.Op {
		case ir.OpDateOf:
			v = ir.Int(ir.FloorDiv(whole, minutesInDay))
		case ir.OpTimeOf:
			v, fits = modulo(v, ir.Int(minutesInDay))
		case ir.OpWeekday:
			v = ir.Int((int64(day(whole).Weekday())+6)%7 + 1)
		case ir.OpWeek:
			_, week := day(whole).ISOWeek()
			v = ir.Int(int64(week))
		default:
			v, fits = round6(v)
		}
		return checked(e, v, fits)
	}
}

func day(daysSince1970 int64) time.Time { return time.Unix(daysSince1970*minutesInDay*60, 0).UTC() }

func (x *Machine) geometry(e *ir.Expr) func() ir.Value {
	args := make([]func() ir.Value, len(e.Args))
	for i, arg := range e.Args {
		args[i] = x.operand(arg)
	}
	return func() ir.Value {
		result := args[0]().Float()
		switch {
		case e.Op == ir.OpHypot:
			result = math.Hypot(result, args[1]().Float())
		case e.Op == ir.OpHaversine:
			result = haversine(result, args[1]().Float(), args[2]().Float(), args[3]().Float())
		case result < 0:
			panic(&FaultError{NoRealValue, e.Args[0]})
		default:
			result = math.Sqrt(result)
		}
		v, fits := fromFloat(result)
		return checked(e, v, fits)
	}
}

// haversine returns the great-circle distance in km between points in degrees.
func haversine(fromLatitude, fromLongitude, toLatitude, toLongitude float64) float64 {
	const radians = math.Pi / 180
	north := math.Sin((toLatitude - fromLatitude) * radians / 2)
	east := math.Sin((toLongitude - fromLongitude) * radians / 2)
	h := north*north + math.Cos(fromLatitude*radians)*math.Cos(toLatitude*radians)*east*east
	return 2 * earthRadiusKm * math.Asin(math.Sqrt(min(max(h, 0), 1)))
}

func (x *Machine) extreme(e *ir.Expr) func() ir.Value {
	args, greatest := x.scalarsOf(e.Args), e.Op == ir.OpGreatest
	return func() ir.Value {
		var best ir.Value
		for _, arg := range args {
			best = further(best, arg(), greatest)
		}
		return orZero(best)
	}
}

// further returns the greater or the lesser of two values, passing over blanks.
func further(best, v ir.Value, greatest bool) ir.Value {
	if !v.Blank() && (best.Blank() || (v.Compare(best) > 0) == greatest) {
		return v
	}
	return best
}

func orZero(v ir.Value) ir.Value {
	if v.Blank() {
		return ir.Int(0)
	}
	return v
}
