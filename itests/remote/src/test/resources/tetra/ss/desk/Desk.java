import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import org.openapitools.client.ApiClient;
import org.openapitools.client.api.AsApi;
import org.openapitools.client.api.DlApi;
import org.openapitools.client.api.TpiApi;
import org.openapitools.client.model.AsArea;
import org.openapitools.client.model.AsCircle;
import org.openapitools.client.model.AsPosition;
import org.openapitools.client.model.PutAsDefinitionsByIdsAndNumberRequest;
import org.openapitools.client.model.PutDlWatchesByIdsRequest;
import org.openapitools.client.model.PutTpiNamesByIdsRequest;

/**
 * A dispatcher's program, compiled with the generated client. Each call makes one request and never repeats it. It
 * changes something of its own radio, or reads that back and compares.
 */
public final class Desk implements Callable<Object> {
    private final TpiApi tpi;
    private final AsApi as;
    private final DlApi dl;
    private final String radio;
    private int step;

    public Desk(String url, String token, String radio) {
        ApiClient client = new ApiClient();
        client.updateBaseUri(url.replaceFirst("/$", ""));
        client.setRequestInterceptor(request -> request.header("Authorization", "Bearer " + token));
        tpi = new TpiApi(client);
        as = new AsApi(client);
        dl = new DlApi(client);
        this.radio = radio;
    }

    @Override
    public Object call() throws Exception {
        int round = 1 + step / 6;
        String key = UUID.randomUUID().toString();
        return switch (step++ % 6) {
            case 0 -> tpi.putTpiNamesByIds(radio, new PutTpiNamesByIdsRequest().name("Unit " + round), key);
            case 1 -> expect("Unit " + round, tpi.getTpiProfilesByIds(radio).getResults().get(0).getResult().getName());
            case 2 -> as.putAsDefinitionsByIdsAndNumber(
                    radio, 3, new PutAsDefinitionsByIdsAndNumberRequest().area(circle(round)), key);
            case 3 -> expect(circle(round), as.getAsDefinitionsByIds(radio, List.of(3))
                    .getResults().get(0).getResult().getDefinitions().get("3").getArea());
            case 4 -> dl.putDlWatchesByIds(radio, new PutDlWatchesByIdsRequest().delaySeconds(round % 256), key);
            default -> expect(round % 256, dl.getDlWatchesByIds(radio, null)
                    .getResults().get(0).getResult().getActivation().getWatch().getDelaySeconds());
        };
    }

    private static AsArea circle(int metres) {
        return new AsArea().circle(new AsCircle().centre(new AsPosition().latitude(52.5).longitude(13.5)).metres(metres));
    }

    private static Object expect(Object written, Object read) {
        if (!written.equals(read)) {
            throw new AssertionError("wrote " + written + ", but read " + read);
        }
        return read;
    }
}
