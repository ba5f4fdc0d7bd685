package tetra.ss.tck;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Proxy;
import java.lang.reflect.Type;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.codec.cmce.DownlinkPdu;

/** The lab's switch, behind an adapter that a test can break at any method, event, decision or PDU. */
final class Sabotage {
    /** A call on its way between the suite and the lab. */
    record Invocation(Object target, Method method, Object[] arguments) {
        @SuppressWarnings("unchecked")
        <T> T argument(int index) {
            return (T) arguments[index];
        }

        <T> T proceed() {
            return proceedWith(arguments);
        }

        @SuppressWarnings("unchecked")
        <T> T proceedWith(Object... others) {
            try {
                return (T) method.invoke(target, others);
            } catch (InvocationTargetException e) {
                throw (RuntimeException) e.getCause();
            } catch (IllegalAccessException e) {
                throw new IllegalStateException(e);
            }
        }
    }

    final LabDriver lab;

    private final Map<String, Function<Invocation, Object>> faults = new HashMap<>();
    private final Set<CallEvent> undecided = ConcurrentHashMap.newKeySet();
    private final Deque<Runnable> deferred = new ArrayDeque<>();
    private UnaryOperator<DownlinkPdu> onAir = pdu -> pdu;

    Sabotage(Receiver radios) {
        lab = new LabDriver((radio, bits) ->
                radios.hear(radio, onAir.apply(DownlinkPdu.decode(bits)).encode()));
    }

    SwitchDriver driver() {
        return wrap(SwitchDriver.class, lab);
    }

    /** Replaces a method, named as in {@code Directory.kindOf}. */
    void on(String method, Function<Invocation, Object> fault) {
        faults.put(method, fault);
    }

    void ignores(String method, Predicate<Invocation> when) {
        on(method, call -> when.test(call) ? null : call.proceed());
    }

    /** Passes a method another value for one of its arguments. */
    void passes(String method, int index, Object instead) {
        on(method, call -> {
            call.arguments()[index] = instead;
            return call.proceed();
        });
    }

    /** Has a method's stage give this result, whatever happened. */
    void answers(String method, Object result) {
        on(method, call -> call.<CompletionStage<?>>proceed().thenApply(real -> result));
    }

    /** Puts calls off until the switch is asked to settle, and then makes the last first. */
    void defers(String method, Predicate<Invocation> when) {
        on(method, call -> {
            if (!when.test(call)) {
                return call.proceed();
            }
            synchronized (deferred) {
                deferred.push(call::proceed);
            }
            return null;
        });
    }

    /** As if the method needed a lock that the switch keeps while it waits for a decision. */
    void locks(String method) {
        on(method, call -> undecided.isEmpty() ? call.proceed() : new CompletableFuture<>().join());
    }

    boolean awaits(CallEvent.Kind kind) {
        return undecided.stream().anyMatch(event -> event.kind() == kind);
    }

    void reports(UnaryOperator<CallEvent> instead) {
        on("SupplementaryServices.decide", call -> call.proceedWith(instead.apply(call.argument(0))));
    }

    void describes(CallEvent.Kind kind, UnaryOperator<Call.Builder> wrongly) {
        reports(event -> event.kind() == kind
                ? event.withCall(wrongly.apply(event.call().toBuilder()).build())
                : event);
    }

    void omits(CallEvent.Kind kind, Predicate<CallEvent> when) {
        on("SupplementaryServices.decide", call -> {
            CallEvent event = call.argument(0);
            return event.kind() == kind && when.test(event) ? completedFuture(Decision.GO_ON) : call.proceed();
        });
    }

    void follows(CallEvent.Kind kind, BiFunction<Call, Decision, Decision> instead) {
        on("SupplementaryServices.decide", call -> {
            CallEvent event = call.argument(0);
            return call.<CompletionStage<Decision>>proceed()
                    .thenApply(decision -> event.kind() == kind ? instead.apply(event.call(), decision) : decision);
        });
    }

    void disregards(CallEvent.Kind kind, BiPredicate<Call, Decision> when) {
        follows(kind, (call, decision) -> when.test(call, decision) ? Decision.GO_ON : decision);
    }

    <T extends DownlinkPdu> void sends(Class<T> type, UnaryOperator<T> instead) {
        onAir = pdu -> type.isInstance(pdu) ? instead.apply(type.cast(pdu)) : pdu;
    }

    private <T> T wrap(Class<T> type, Object target) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (proxy, method, arguments) -> invoke(
                        type.getSimpleName() + "." + method.getName(), new Invocation(target, method, arguments))));
    }

    private Object invoke(String name, Invocation call) {
        Function<Invocation, Object> behaviour = faults.getOrDefault(name, Invocation::proceed);
        switch (name) {
            case "SwitchDriver.directory",
                    "SwitchDriver.downlink",
                    "SwitchDriver.sites",
                    "SwitchDriver.callControl",
                    "SwitchDriver.abilities",
                    "SwitchDriver.isiHost" -> {
                return wrap(call.method().getReturnType(), call.proceed());
            }
            case "HostAbilities.routing",
                    "HostAbilities.holding",
                    "HostAbilities.preemption",
                    "HostAbilities.joining",
                    "HostAbilities.groups",
                    "HostAbilities.delivery" -> {
                Type handedOut = ((ParameterizedType) call.method().getGenericReturnType()).getActualTypeArguments()[0];
                return call.<Optional<?>>proceed().map(ability -> wrap((Class<?>) handedOut, ability));
            }
            case "SwitchDriver.bind" -> call.arguments()[0] = wrap(SupplementaryServices.class, call.argument(0));
            case "SwitchDriver.settle" -> catchUp();
            case "SupplementaryServices.decide" -> {
                CallEvent event = call.argument(0);
                undecided.add(event);
                return ((CompletionStage<?>) behaviour.apply(call))
                        .whenComplete((decision, failure) -> undecided.remove(event));
            }
            default -> {}
        }
        return behaviour.apply(call);
    }

    private void catchUp() {
        lab.settle();
        synchronized (deferred) {
            deferred.forEach(Runnable::run);
            deferred.clear();
        }
    }
}
