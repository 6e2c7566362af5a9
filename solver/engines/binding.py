"""Calling any pricer from one compiled search.

Numba would compile the search anew for each type of pricer. So a pricer's data is copied to plain memory, and the
search gets that and the address of the code. This is the only place that speaks to LLVM.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from ..jit import Ints

_WORDS = 2048  # An array takes about ten.
_MEMBERS = types.Array(types.int64, 1, "C")
_PRICE = types.Tuple((types.float64, types.int64))


def new_binding() -> Ints:
    """Memory for a pricer: the first word is for its code's address, and the rest for its data."""
    return np.zeros(_WORDS, np.int64)


def _entry_type(context: Any) -> Any:
    arguments = [context.get_value_type(each) for each in (_MEMBERS, _MEMBERS, types.int64)]
    return ir.FunctionType(context.get_value_type(_PRICE), arguments)


def _word(context: Any, builder: Any, binding: Any, index: int, kind: Any) -> Any:
    words = context.make_array(_MEMBERS)(context, builder, binding).data
    return builder.bitcast(builder.gep(words, [ir.IntType(64)(index)]), kind.as_pointer())


@intrinsic  # type: ignore[untyped-decorator]
def bind(typing: Any, binding: Any, function: Any, data: Any) -> Any:
    """Bind a pricer's function and data, for `price` to call.

    From now on `price(binding, ...)` is `function(data, ...)`. The caller must keep the data's arrays alive.
    """
    signature = function.get_call_type(typing, (data, _MEMBERS, types.int64), {})

    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> None:
        kind, compiled = arguments[2].type, function.dispatcher.overloads[signature.args]
        assert context.get_abi_sizeof(kind) < 8 * _WORDS and signature.return_type == _PRICE
        context.add_linking_libs([compiled.library])
        entry = ir.Function(builder.module, _entry_type(context), builder.module.get_unique_name("price"))
        entry.linkage = "internal"
        body = ir.IRBuilder(entry.append_basic_block())
        kept = body.load(_word(context, body, entry.args[0], 1, kind))
        body.ret(context.call_internal_no_propagate(body, compiled.fndesc, signature, [kept, *entry.args[1:]])[1])
        builder.store(entry, _word(context, builder, arguments[0], 0, entry.type))
        builder.store(arguments[2], _word(context, builder, arguments[0], 1, kind))

    return types.none(_MEMBERS, function, data), generate


@intrinsic  # type: ignore[untyped-decorator]
def price(_typing: Any, _binding: Any, _members: Any, _count: Any) -> Any:
    """The walk for the first `count` orders in `members`, and about how many nanoseconds it took to find."""

    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        entry = builder.load(_word(context, builder, arguments[0], 0, _entry_type(context).as_pointer()))
        return builder.call(entry, arguments)

    return _PRICE(_MEMBERS, _MEMBERS, types.int64), generate
