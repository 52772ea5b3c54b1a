// Reads one call a line, as JSON, and prints the status and the reply that the generated classes made of it.

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.openapitools.client.ApiClient;
import org.openapitools.client.ApiException;
import org.openapitools.client.ApiResponse;
import org.openapitools.client.model.Refusal;

public class Main {
  public static class Call {
    public String url, api, method, model;
    public Map<String, String> headers;
    public Object body;
  }

  // Strict, so that a field which the generator left out of a class is not dropped from a request unseen.
  static final ObjectMapper MAPPER =
      ApiClient.createDefaultObjectMapper().enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  public static void main(String[] arguments) throws Exception {
    var lines = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = lines.readLine()) != null; ) {
      List<Object> answer;
      try {
        answer = make(MAPPER.readValue(line, Call.class));
      } catch (Exception failure) {
        answer = List.of(0, failure.toString());
      }
      System.out.println(MAPPER.writer().with(JsonWriteFeature.ESCAPE_NON_ASCII).writeValueAsString(answer));
    }
  }

  static List<Object> make(Call call) throws Exception {
    // The HttpClient is left as it comes, so it offers an upgrade to HTTP/2.
    var client = new ApiClient();
    client.updateBaseUri(call.url);
    client.setRequestInterceptor(request -> call.headers.forEach(request::header));
    Class<?> api = Class.forName("org.openapitools.client.api." + call.api);
    Method method =
        Arrays.stream(api.getMethods())
            .filter(candidate -> candidate.getName().equals(call.method))
            .min(Comparator.comparingInt(Method::getParameterCount))
            .orElseThrow();
    // Any parameter but the body is optional.
    Object[] arguments =
        Arrays.stream(method.getParameterTypes())
            .map(type -> type.getSimpleName().equals(call.model) ? MAPPER.convertValue(call.body, type) : null)
            .toArray();
    try {
      var reply = (ApiResponse<?>) method.invoke(api.getConstructor(ApiClient.class).newInstance(client), arguments);
      return List.of(reply.getStatusCode(), reply.getData());
    } catch (InvocationTargetException thrown) {
      if (!(thrown.getCause() instanceof ApiException)) throw new Exception(thrown.getCause());
      var refusal = (ApiException) thrown.getCause();
      if (refusal.getResponseBody() == null) throw refusal;
      return List.of(refusal.getCode(), MAPPER.readValue(refusal.getResponseBody(), Refusal.class));
    }
  }
}
