package tetra.ss.tpi;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.tpi.api.ActivationState;
import tetra.ss.tpi.api.Delivery;
import tetra.ss.tpi.api.Result;
import tetra.ss.tpi.pdu.ProfileElement;

/** The profile that goes with a migrating user (5.2.2.25). A visitor's is kept like that of a user at home. */
final class Visitors {
    private final ServiceContext context;
    private final Profiles profiles;

    Visitors(ServiceContext context, Profiles profiles) {
        this.context = context;
        this.profiles = profiles;
    }

    Bits export(Tsi user) {
        Result.Profile profile = profiles.of(user);
        return new ProfileElement(profile.state(), profile.name()).encode();
    }

    CompletionStage<Optional<Bits>> adopt(Tsi visitor, Optional<Bits> bits) {
        Optional<ProfileElement> given = bits.map(ProfileElement::decode);
        Optional<ActivationState> state = given.map(ProfileElement::state);
        return context.commit(List.of(
                        profiles.naming(
                                visitor,
                                given.map(ProfileElement::name)
                                        .filter(name -> name.flaw().isEmpty())
                                        .orElse(MnemonicName.NONE)),
                        profiles.activating(
                                visitor,
                                Traffic.SPEECH,
                                state.flatMap(ActivationState::speech).orElse(Delivery.NOTHING)),
                        profiles.activating(
                                visitor,
                                Traffic.DATA,
                                state.flatMap(ActivationState::data).orElse(Delivery.NOTHING))))
                .thenApply(done -> given.map(taken ->
                        ProfileElement.acknowledgement(profiles.of(visitor).state())));
    }
}
